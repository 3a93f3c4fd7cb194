#include "engine/services/debugger/inquiry.h"

typedef struct {
    const inquiry *ask;
    count_request request;
    headcount *counted;
} counting;

static void keep_example(example *first, const counting *work, const sighting *seen) {
    const rule_syntax *syntax = work->ask->asked->syntax;
    const graph_view *view = &work->request.context->view;
    *first = (example){.node = seen->node,
                       .reversed = seen->reversed,
                       .reason = seen->reason,
                       .book = phrasebook_create(view),
                       .right = NO_TERM,
                       .right_node = NO_ID,
                       .rank = work->counted->passing};
    for (uint32_t v = 0; syntax && v < syntax->variable_count; v++)
        array_append(&first->bindings[v], seen->found->bindings[v]);
    first->left = syntax ? phrase_of_pattern(&first->book, rule_source(syntax, seen->reversed),
                                             seen->found->bindings)
                         : phrase_of_node(&first->book, seen->node);
    if (seen->kind == SIGHTING_REJECTED)
        return;
    first->right = phrase_of_result(&first->book, &work->ask->asked->action, seen);
    if (seen->kind == SIGHTING_EQUAL && (syntax || seen->right_root != NO_ID))
        first->right_node = phrase_find(&first->book, first->right);
}

static bool count_sighting(const sighting *seen, void *context) {
    const counting *work = context;
    const count_request *request = &work->request;
    headcount *counted = work->counted;
    uint64_t count = request->all_equal ? request->all_equal : seen->count;
    if (request->only == NO_ID ||
        egraph_find(request->context->view.graph, seen->node) == request->only) {
        example *first = &counted->by_kind[seen->kind];
        if (!first->count)
            keep_example(first, work, seen);
        first->count += seen->kind != SIGHTING_NEW || seen->number || !first->count ? count : 0;
    }
    counted->passing += seen->kind == SIGHTING_REJECTED ? 0 : count;
    counted->is_partial =
        counted->by_kind[SIGHTING_NEW].count && counted->passing > request->wanted;
    return !counted->is_partial && !request->all_equal;
}

void headcount_add(headcount *counted, const inquiry *ask, count_request request) {
    iteration_plan plan = ask->next.plan;
    plan.context = request.context;
    plan.focus = request.focus;
    rewrite_survey(request.context->view.graph, &ask->asked->action, &plan, count_sighting,
                   &(counting){ask, request, counted});
}

void headcount_free(headcount *counted) {
    for (uint32_t kind = 0; kind < COUNT_OF(counted->by_kind); kind++) {
        phrasebook_free(&counted->by_kind[kind].book);
        for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
            array_free(&counted->by_kind[kind].bindings[v]);
    }
}

match example_match(const example *first) {
    match found = {.node = first->node};
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        found.bindings[v] = SPAN_OF(first->bindings[v]);
    return found;
}

bool inquiry_restarts(const inquiry *ask) {
    const moment *now = exploration_now(ask->run), *start = ask->next.start;
    return start->phase != now->phase || start->round != now->round;
}

static void print_place(const inquiry *ask, text *out, node_id node) {
    class_id owner = egraph_find(ask->next.context.view.graph, node);
    text_format(out, " in class %u", owner);
    if (ask->answer->place == NO_ID && !inquiry_restarts(ask))
        ask->answer->place = owner;
}

void inquiry_print_node(const inquiry *ask, text *out, node_id node) {
    assert(node != NO_ID);
    node_print(out, &ask->next.context.view, node, FULL_TERM);
    print_place(ask, out, node);
}

void inquiry_print_example(const inquiry *ask, example *first) {
    const rule_syntax *syntax = ask->asked->syntax;
    phrasebook *book = &first->book;
    text_add(ask->out, "  at     ");
    phrase_print(ask->out, book, first->left, FULL_TERM);
    print_place(ask, ask->out, first->node);
    text_add(ask->out, first->reversed ? ", from right to left\n" : "\n");
    if (syntax && syntax->variable_count) {
        match found = example_match(first);
        text_add(ask->out, "  with   ");
        bindings_print(ask->out, &ask->next.context.view, syntax, found.bindings);
        text_add(ask->out, "\n");
    }
    if (first->right == NO_TERM)
        return;
    text_add(ask->out, "  gives  ");
    phrase_print(ask->out, book, first->right, FULL_TERM);
    text_add(ask->out, "\n");
}

bool inquiry_runs(const inquiry *ask, rule_id id) {
    EACH(i, ask->next.rewrites)
        if (ask->next.rewrites.items[i].id == id)
            return true;
    return false;
}

void inquiry_suggest(const inquiry *ask, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    ask->answer->remedy.count = 0;
    text_format_list(&ask->answer->remedy, format, arguments);
    va_end(arguments);
}
