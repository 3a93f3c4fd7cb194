#include "engine/services/debugger/inquiry.h"

typedef struct {
    const inquiry *ask;
    count_request request;
    headcount *counted;
} counting;

/* The term of a dynamic rule's right side. Drafts come after their operands. */
static term_id drafted_term(const graph_view *view, const sighting *seen, term_store *terms) {
    id_list classes = {0}, of_classes = {0}, operands = {0};
    uint32_t drafts = part_is_draft(seen->right) ? seen->right - DRAFT_BASE + 1 : 0, next = 0;
    for (uint32_t draft = 0; draft < drafts; draft++) {
        id_span parts = proposal_children(seen->offers, DRAFT_BASE + draft);
        EACH(i, parts)
            if (!part_is_draft(parts.items[i]))
                array_push(&classes, parts.items[i]);
    }
    term_id *of_drafts = allocate(drafts, sizeof *of_drafts);
    if (!drafts)
        array_push(&classes, seen->right);
    graph_terms(view->graph, view->chosen, SPAN_OF(classes), terms, &of_classes);
    for (uint32_t draft = 0; draft < drafts; draft++) {
        id_span parts = proposal_children(seen->offers, DRAFT_BASE + draft);
        operands.count = 0;
        EACH(i, parts)
            array_push(&operands, part_is_draft(parts.items[i])
                                      ? of_drafts[parts.items[i] - DRAFT_BASE]
                                      : of_classes.items[next++]);
        of_drafts[draft] =
            term_make(terms, proposal_symbol(seen->offers, DRAFT_BASE + draft), SPAN_OF(operands));
    }
    term_id root = drafts ? of_drafts[drafts - 1] : of_classes.items[0];
    array_free(&classes, &of_classes);
    free(of_drafts);
    array_free(&operands);
    return root;
}

static term_id instance_term(const graph_view *view, const pattern *side, const match *found,
                             term_store *terms) {
    id_list bound[PATTERN_VARIABLE_LIMIT] = {0};
    id_span bindings[PATTERN_VARIABLE_LIMIT];
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++) {
        if (found->bindings[v].count)
            graph_terms(view->graph, view->chosen, found->bindings[v], terms, &bound[v]);
        bindings[v] = SPAN_OF(bound[v]);
    }
    term_id made[PATTERN_PART_LIMIT], root = pattern_instantiate(side, bindings, terms, made);
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&bound[v]);
    return root;
}

/* The node at the root of a term that the graph holds. */
static node_id root_node(const egraph *graph, const term_store *terms, term_id term) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    node_id *nodes = graph_find_cone(graph, terms, &cone), node = nodes[cone.order.count - 1];
    free(nodes);
    term_cone_free(&cone);
    return node;
}

static void keep_example(example *first, const counting *work, const sighting *seen) {
    const rule_syntax *syntax = work->ask->asked->syntax;
    const graph_view *view = &work->request.context->view;
    *first = (example){.node = seen->node,
                       .reversed = seen->reversed,
                       .reason = seen->reason,
                       .right_node = NO_ID,
                       .rank = work->counted->passing};
    for (uint32_t v = 0; syntax && v < syntax->variable_count; v++)
        array_append(&first->bindings[v], seen->found->bindings[v]);
    if (seen->kind == SIGHTING_REJECTED)
        return;
    term_store terms = {0};
    term_id right =
        syntax ? instance_term(view, rule_result(syntax, seen->reversed), seen->found, &terms)
               : drafted_term(view, seen, &terms);
    graph_term_print(&first->right, view, &terms, right, FULL_TERM);
    if (seen->kind == SIGHTING_EQUAL && syntax)
        first->right_node = root_node(view->graph, &terms, right);
    term_store_free(&terms);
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
        first->count += count;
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
        array_free(&counted->by_kind[kind].right);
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

void inquiry_print_node(const inquiry *ask, text *out, node_id node) {
    assert(node != NO_ID);
    node_print(out, &ask->next.context.view, node, FULL_TERM);
    class_id owner = egraph_find(ask->next.context.view.graph, node);
    text_format(out, " in class %u", owner);
    if (ask->answer->place == NO_ID && !inquiry_restarts(ask))
        ask->answer->place = owner;
}

void inquiry_print_example(const inquiry *ask, const example *first) {
    const rule_syntax *syntax = ask->asked->syntax;
    text_add(ask->out, "  at     ");
    inquiry_print_node(ask, ask->out, first->node);
    text_add(ask->out, first->reversed ? ", from right to left\n" : "\n");
    if (syntax && syntax->variable_count) {
        match found = example_match(first);
        text_add(ask->out, "  with   ");
        bindings_print(ask->out, &ask->next.context.view, syntax, found.bindings);
        text_add(ask->out, "\n");
    }
    if (first->right.count)
        text_format(ask->out, "  gives  %s\n", text_string(&first->right));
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
