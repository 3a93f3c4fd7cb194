/* Why no node has a rule's shape: which pattern fails, and the nearest thing to a match. */
#include "engine/services/debugger/inquiry.h"

#include "engine/logic/terms/syntax.h"
#include "engine/rules/fitting.h"
#include "engine/rules/joining.h"

enum {
    SEARCH_EFFORT = 1000000,
    EFFORT_PER_NODE = 20000,
    LISTED_NODES = 3,
    TRIED_BEGINNINGS = 50, /* matches of the patterns before one that fails */
};

/* The best partial match so far, described as it is found. */
typedef struct {
    const inquiry *ask;
    node_id root;
    uint32_t score, part;
    const pattern *shape;
    text bindings, reason;
    node_id swapped;  /* in a whole match, the first node whose operands were out of order */
    class_id wanting; /* the class that lacks the marked part, or NO_ID */
} nearest;

static void print_needed(text *out, const design *target, symbol label) {
    text_add(out, is_leaf(label) ? "" : "a '");
    symbol_print(out, target, label);
    text_add(out, is_leaf(label) ? "" : "'");
}

static void print_members(text *out, const graph_view *view, class_id owner) {
    id_span nodes = egraph_class_nodes(view->graph, owner);
    for (uint32_t i = 0; i < LESSER(nodes.count, LISTED_NODES); i++) {
        text_add(out, i ? ", " : "");
        node_print(out, view, nodes.items[i], BRIEF_TERM);
    }
    if (nodes.count > LISTED_NODES)
        text_format(out, " and %u more", nodes.count - LISTED_NODES);
}

static void describe_misfit(text *out, const inquiry *ask, const fitting *attempt, misfit miss) {
    const graph_view *view = &ask->next.context.view;
    uint32_t value = attempt->shape->parts.items[miss.part].value;
    if (miss.kind == MISFIT_LABEL) {
        text_add(out, "the marked part needs ");
        print_needed(out, view->target, value);
        text_add(out, ", but its class holds only ");
        print_members(out, view, miss.where);
    } else if (miss.kind == MISFIT_VARIABLE) {
        text_format(out, "%s would have to be both ", ask->asked->syntax->variables[value]);
        class_print(out, view, attempt->shared->bindings[value].items[0], BRIEF_TERM);
        text_add(out, " and ");
        class_print(out, view, miss.where, BRIEF_TERM);
    } else if (miss.kind == MISFIT_LENGTH) {
        uint32_t fixed = pattern_fixed_operands(attempt->shape, miss.part);
        text_format(out, "the marked part needs %s%u operand%s, but ",
                    fixed < attempt->shape->parts.items[miss.part].child_count ? "at least " : "",
                    fixed, plural(fixed));
        node_print(out, view, miss.where, BRIEF_TERM);
        text_format(out, " has %u", egraph_children(view->graph, miss.where).count);
    } else {
        text_format(out, "%s would have to stand for other operands in ",
                    ask->asked->syntax->variables[value]);
        node_print(out, view, miss.where, BRIEF_TERM);
    }
}

static void note_misfit(fitting *attempt, misfit miss) {
    nearest *best = attempt->context;
    if (attempt->score <= best->score)
        return;
    best->score = attempt->score;
    best->root = attempt->taken[pattern_root(attempt->shape)];
    best->shape = attempt->shape;
    best->part = miss.part;
    best->wanting = miss.kind == MISFIT_LABEL ? miss.where : NO_ID;
    best->bindings.count = best->reason.count = 0;
    bindings_print(&best->bindings, &best->ask->next.context.view, best->ask->asked->syntax,
                   attempt->shared->bindings);
    describe_misfit(&best->reason, best->ask, attempt, miss);
}

static bool note_swap(fitting *attempt) {
    nearest *best = attempt->context;
    EACH(part, attempt->shape->parts) {
        id_span operands = pattern_children(attempt->shape, part);
        EACH(i, operands)
            if (attempt->shape->parts.items[operands.items[i]].kind != PATTERN_REST &&
                attempt->offset[operands.items[i]] != i &&
                operator_of(attempt->shape->parts.items[part].value)->commutative)
                best->swapped = attempt->taken[part];
    }
    best->root = attempt->taken[pattern_root(attempt->shape)];
    return true;
}

static bool try_roots(fitting *attempt, id_span roots, uint64_t *effort) {
    for (uint32_t i = 0; i < roots.count && *effort; i++) {
        uint64_t granted = attempt->shared->effort = LESSER(*effort, EFFORT_PER_NODE);
        if (fitting_search(attempt, roots.items[i]))
            return true;
        *effort -= granted - attempt->shared->effort;
    }
    return false;
}

/* Tries the rule's sides at the nodes of some classes, until one fits whole. */
static bool search_classes(nearest *best, id_span classes, uint32_t commutative,
                           void (*missed)(fitting *, misfit)) {
    const egraph *graph = best->ask->next.context.view.graph;
    const rule_syntax *syntax = best->ask->asked->syntax;
    fitter shared = graph_fitter(graph, 0);
    shared.commutative = commutative;
    for (int reversed = 0; reversed <= syntax->both_ways; reversed++) {
        fitting attempt = {&shared, rule_source(syntax, reversed), note_swap, missed,
                           .context = best};
        uint64_t effort = SEARCH_EFFORT;
        EACH(i, classes)
            if (try_roots(&attempt, egraph_class_nodes(graph, classes.items[i]), &effort))
                return true;
    }
    return false;
}

static void print_nearest(const nearest *best) {
    const inquiry *ask = best->ask;
    text node = {0}, marked = {0};
    inquiry_print_node(ask, &node, best->root);
    pattern_print(&marked, ask->asked->syntax, ask->run->target, best->shape,
                  pattern_root(best->shape), best->part);
    text_format(ask->out, "The closest is %s:\n  pattern  %s\n", text_string(&node),
                text_string(&marked));
    if (best->bindings.count)
        text_format(ask->out, "  with     %s\n", text_string(&best->bindings));
    text_format(ask->out, "  but      %s.\n", text_string(&best->reason));
    ask->answer->closest.count = 0;
    text_format(&ask->answer->closest, "%s against %s: %s", text_string(&marked),
                text_string(&node), text_string(&best->reason));
    array_free(&node, &marked);
}

static void suggest_commuting(const inquiry *ask, symbol label) {
    const char *name = operator_of(label)->name;
    const char *third = operator_of(label)->arity == 3 ? " ?c" : "";
    if (operator_of(label)->arity == ANY_ARITY)
        inquiry_suggest(ask, "rule swap: (%s ?x... ?a ?b ?y...) => (%s ?x... ?b ?a ?y...)", name,
                        name);
    else
        inquiry_suggest(ask, "rule swap: (%s ?a ?b%s) => (%s ?b%s ?a)", name, third, name, third);
}

static void describe_nearest(const inquiry *ask, id_span classes) {
    const egraph *graph = ask->next.context.view.graph;
    uint32_t commutative = egraph_get_settings(graph).commutative;
    nearest best = {.ask = ask, .swapped = NO_ID, .wanting = NO_ID};
    class_id fitting_class = NO_ID;
    if (!commutative && search_classes(&best, classes, operators_commutative(), NULL)) {
        fitting_class = egraph_find(graph, best.root);
        classes = (id_span){&fitting_class, 1};
    }
    node_id swapped = best.swapped;
    search_classes(&best, classes, commutative, note_misfit);
    if (best.score)
        print_nearest(&best);
    unfolded_needs_describe(ask, best.shape ? best.shape : &ask->asked->syntax->left, best.wanting);
    if (swapped != NO_ID) {
        text_add(ask->out, "It would match with the operands of ");
        node_print(ask->out, &ask->next.context.view, swapped, FULL_TERM);
        text_add(ask->out, " swapped; in plain mode only a rule swaps operands.\n");
        suggest_commuting(ask, egraph_symbol(graph, swapped));
    }
    array_free(&best.bindings, &best.reason);
}

/* The matches of the patterns before one that fails. */
typedef struct {
    nearest best;
    uint32_t failing, count;
    text first; /* one of them, and what the failing pattern finds there */
} beginnings;

static bool count_beginning(const match *found, void *context) {
    beginnings *work = context;
    work->count += work->best.ask->only == NO_ID || found->owner == work->best.ask->only;
    return !work->count;
}

static bool try_beginning(const match *found, void *context) {
    beginnings *work = context;
    const inquiry *ask = work->best.ask;
    const graph_view *now = &ask->next.context.view;
    const rule_syntax *syntax = ask->asked->syntax;
    if (ask->only != NO_ID && found->owner != ask->only)
        return true;
    fitter shared = graph_fitter(now->graph, 0);
    memcpy(shared.bindings, found->bindings, sizeof shared.bindings);
    for (uint32_t index = 0; index < work->failing; index++)
        shared.bound |= pattern_variables(source_pattern(syntax, false, index));
    phrasebook book = phrasebook_create(now);
    node_id previous = phrase_find(
        &book, phrase_of_pattern(&book, source_pattern(syntax, false, work->failing - 1),
                                 found->bindings));
    phrasebook_free(&book);
    bool is_tied = syntax->further.items[work->failing - 1].is_tied && previous != NO_ID;
    class_id tied = is_tied ? egraph_find(now->graph, previous) : NO_ID;
    if (!work->count) {
        inquiry_print_node(ask, &work->first, found->node);
        text_add(&work->first, shared.bound ? "\n  with   " : "");
        bindings_print(&work->first, now, syntax, found->bindings);
    }
    if (!work->count && is_tied) {
        text_format(&work->first, "\n  but    it must be in class %u, which holds only ", tied);
        print_members(&work->first, now, tied);
    }
    id_span classes = is_tied ? (id_span){&tied, 1} : egraph_classes(now->graph);
    fitting attempt = {&shared, source_pattern(syntax, false, work->failing), note_swap,
                       note_misfit, .context = &work->best};
    uint64_t effort = SEARCH_EFFORT / TRIED_BEGINNINGS;
    for (uint32_t i = 0; i < classes.count && effort && bare_variable(attempt.shape) == NO_ID; i++)
        try_roots(&attempt, egraph_class_nodes(now->graph, classes.items[i]), &effort);
    return ++work->count < TRIED_BEGINNINGS;
}

/* The first of the patterns that has no match together with those before it. */
static uint32_t failing_pattern(const inquiry *ask) {
    for (uint32_t index = 0; index < ask->asked->syntax->further.count; index++) {
        beginnings work = {.best.ask = ask};
        syntax_search(ask->asked->syntax, index + 1, &ask->next.context.view, count_beginning,
                      &work);
        if (!work.count)
            return index;
    }
    return ask->asked->syntax->further.count;
}

static void describe_further(const inquiry *ask, uint32_t failing, id_list *told) {
    const pattern *shape = source_pattern(ask->asked->syntax, false, failing);
    beginnings work = {{.ask = ask, .swapped = NO_ID, .wanting = NO_ID}, .failing = failing};
    syntax_search(ask->asked->syntax, failing, &ask->next.context.view, try_beginning, &work);
    text_format(ask->out, "  at     %s\n", text_string(&work.first));
    lacks_describe(ask, shape, told);
    if (work.best.score)
        print_nearest(&work.best);
    unfolded_needs_describe(ask, shape, work.best.wanting);
    array_free(&work.first, &work.best.bindings, &work.best.reason);
}

static void describe_patterns(const inquiry *ask, id_span classes) {
    const rule_syntax *syntax = ask->asked->syntax;
    uint32_t failing = failing_pattern(ask);
    text which = {0};
    if (syntax->further.count) {
        const pattern *shape = source_pattern(syntax, false, failing);
        text_format(&which, "%u of %u, ", failing + 1, source_count(syntax));
        pattern_print(&which, syntax, ask->run->target, shape, pattern_root(shape), NO_PART);
        text_format(ask->out, "Pattern %s, has no match%s\n", text_string(&which),
                    !failing       ? "."
                    : failing == 1 ? " that goes with the first, which matches"
                                   : " that goes with those before it, which match");
    }
    id_list told = {0};
    for (int reversed = 0; !failing && reversed <= syntax->both_ways; reversed++)
        lacks_describe(ask, rule_source(syntax, reversed), &told);
    if (failing)
        describe_further(ask, failing, &told);
    else
        describe_nearest(ask, classes);
    if (which.count && (failing || ask->answer->closest.count)) {
        char *detail = text_release(&ask->answer->closest);
        text_format(&ask->answer->closest, "pattern %s, fails%s%s", text_string(&which),
                    *detail ? ": " : "", detail);
        free(detail);
    }
    array_free(&told, &which);
}

static node_id first_node_with(const egraph *graph, id_span classes, uint32_t operators) {
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        EACH(j, nodes)
            if (mask_has(operators, symbol_operator(egraph_symbol(graph, nodes.items[j]))))
                return nodes.items[j];
    }
    return NO_ID;
}

/* A dynamic rule has no pattern to follow, only the operators that it looks at. */
static void describe_dynamic(const inquiry *ask, id_span classes) {
    uint32_t wanted = ask->asked->dynamic->matches;
    node_id node = first_node_with(ask->next.context.view.graph, classes, wanted);
    if (node == NO_ID) {
        for (symbol label = OP_NOT; label < OP_COUNT; label++)
            if (mask_has(wanted, label))
                absence_describe(ask, label);
        return;
    }
    text *closest = &ask->answer->closest;
    inquiry_print_node(ask, closest, node);
    if (ask->asked->cell)
        text_add(
            ask->out,
            "A compressor is placed in an array of bits, and the best design has none to add.\n");
    else
        text_format(
            ask->out,
            "The rule is code, and finds nothing to do at the nodes that it looks at, such as\n"
            "  %s\n",
            text_string(closest));
}

void mismatch_describe(const inquiry *ask) {
    const graph_view *view = &ask->next.context.view;
    id_span classes = ask->only == NO_ID ? egraph_classes(view->graph) : (id_span){&ask->only, 1};
    if (ask->asked->syntax)
        describe_patterns(ask, classes);
    else
        describe_dynamic(ask, classes);
    text *closest = &ask->answer->closest;
    if (closest->count)
        return;
    if (ask->only == NO_ID) {
        text_add(closest, "no node comes near");
        text_add(ask->out, "No node comes near its shape.\n");
        return;
    }
    text_add(closest, "the class holds only ");
    print_members(closest, view, ask->only);
    text_format(ask->out, "No node there has the operator that it starts from: %s.\n",
                text_string(closest));
}
