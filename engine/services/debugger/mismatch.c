/* Why no node has a rule's shape: what the graph lacks, and the nearest thing to a match. */
#include "engine/services/debugger/inquiry.h"

#include "engine/logic/terms/syntax.h"
#include "engine/services/debugger/fitting.h"

enum {
    SEARCH_EFFORT = 1000000,
    EFFORT_PER_NODE = 20000,
    LISTED_NODES = 3,
    LISTED_NAMES = 6,
    LONGEST_COUNTED = 63, /* the lengths seen are a mask, and longer ones share its top bit */
};

/* The best partial match so far, described as it is found. */
typedef struct {
    const inquiry *ask;
    node_id root;
    uint32_t score, part;
    const pattern *shape;
    text bindings, reason;
    node_id swapped; /* in a whole match, the first node whose operands were out of order */
} nearest;

static uint32_t next_candidate(const void *graph, uint32_t owner, uint32_t *cursor) {
    id_span nodes = egraph_class_nodes(graph, owner);
    return *cursor < nodes.count ? nodes.items[(*cursor)++] : NO_ID;
}

static symbol node_label(const void *graph, uint32_t node) {
    return egraph_symbol(graph, node);
}

static id_span node_children(const void *graph, uint32_t node) {
    return egraph_children(graph, node);
}

static bool same_class(const void *graph, uint32_t first, uint32_t second) {
    (void)graph;
    return first == second;
}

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
    static const fitting_space space = {next_candidate, node_label, node_children, same_class};
    const egraph *graph = best->ask->next.context.view.graph;
    const rule_syntax *syntax = best->ask->asked->syntax;
    fitter shared = {.space = &space, .context = graph, .commutative = commutative};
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
    nearest best = {.ask = ask, .swapped = NO_ID};
    class_id fitting_class = NO_ID;
    if (!commutative && search_classes(&best, classes, operators_commutative(), NULL)) {
        fitting_class = egraph_find(graph, best.root);
        classes = (id_span){&fitting_class, 1};
    }
    node_id swapped = best.swapped;
    search_classes(&best, classes, commutative, note_misfit);
    if (best.score)
        print_nearest(&best);
    if (swapped != NO_ID) {
        text_add(ask->out, "It would match with the operands of ");
        node_print(ask->out, &ask->next.context.view, swapped, FULL_TERM);
        text_add(ask->out, " swapped; in plain mode only a rule swaps operands.\n");
        suggest_commuting(ask, egraph_symbol(graph, swapped));
    }
    array_free(&best.bindings, &best.reason);
}

static uint32_t operators_made(const rule *entry) {
    if (entry->dynamic)
        return entry->dynamic->produces;
    uint32_t left = pattern_operators(&entry->syntax->left);
    uint32_t right = pattern_operators(&entry->syntax->right);
    return entry->syntax->both_ways ? left | right : right;
}

static bool needs_first(const rule *entry, symbol label) {
    if (entry->dynamic)
        return entry->dynamic->matches == 1U << label;
    return mask_has(pattern_operators(&entry->syntax->left), label) &&
           (!entry->syntax->both_ways || mask_has(pattern_operators(&entry->syntax->right), label));
}

typedef enum {
    STANDING_RUNS,
    STANDING_OTHER_PHASE,
    STANDING_OFF,
    STANDING_COUNT,
} standing;

static standing standing_of(const inquiry *ask, const rule *entry) {
    if (inquiry_runs(ask, entry->action.id))
        return STANDING_RUNS;
    return rule_is_enabled(entry, &ask->run->settings) ? STANDING_OTHER_PHASE : STANDING_OFF;
}

/* Names the rules that make an operator, first those that the next step runs. Among equals pattern
 * rules come first, since what they make is certain. */
static void describe_producers(const inquiry *ask, symbol label, bool is_absent) {
    static const char *const notes[STANDING_COUNT] = {"", " (other phase)", " (off)"};
    const rulebook *book = &ask->run->rules;
    uint32_t count = 0;
    for (uint32_t rank = 0; rank < 2 * STANDING_COUNT; rank++)
        EACH(id, *book) {
            const rule *entry = book->items[id];
            standing stands = standing_of(ask, entry);
            if (entry->retired || entry == ask->asked || 2 * stands + !entry->syntax != rank ||
                !mask_has(operators_made(entry), label) ||
                (is_absent && needs_first(entry, label)) || ++count > LISTED_NAMES)
                continue;
            if (count == 1)
                text_format(ask->out, "Rules that produce '%s': ", operator_of(label)->name);
            text_format(ask->out, "%s%s%s", count > 1 ? ", " : "", entry->name, notes[stands]);
        }
    if (count > LISTED_NAMES)
        text_format(ask->out, " and %u more", count - LISTED_NAMES);
    if (!count)
        text_format(ask->out, "No other rule produces '%s'", operator_of(label)->name);
    text_add(ask->out, ".\n");
}

/* For each operator, a mask of the numbers of operands that its nodes have. */
static void gather_lengths(const egraph *graph, uint64_t lengths[OP_COUNT]) {
    id_span classes = egraph_classes(graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        EACH(j, nodes)
            if (!is_shape(egraph_symbol(graph, nodes.items[j])))
                lengths[symbol_operator(egraph_symbol(graph, nodes.items[j]))] |=
                    UINT64_C(1) << LESSER(egraph_children(graph, nodes.items[j]).count,
                                          LONGEST_COUNTED);
    }
}

static void state_lack(const inquiry *ask, text *lack) {
    text_format(ask->out, "The e-graph has %s.\n", text_string(lack));
    if (!ask->answer->closest.count)
        text_format(&ask->answer->closest, "the e-graph has %s", text_string(lack));
    array_free(lack);
}

static void describe_absent(const inquiry *ask, symbol label) {
    text lack = {0};
    text_add(&lack, "no '");
    symbol_print(&lack, ask->run->target, label);
    text_add(&lack, "' anywhere");
    state_lack(ask, &lack);
    if (!is_leaf(label))
        describe_producers(ask, label, true);
}

/* Describes the lengths that an operator has, if a part of the pattern fits none of them. */
static bool describe_lengths(const inquiry *ask, const pattern *shape, uint32_t part,
                             uint64_t seen) {
    const pattern_part *node = &shape->parts.items[part];
    uint32_t fixed = pattern_fixed_operands(shape, part);
    uint64_t from_fixed = seen >> LESSER(fixed, LONGEST_COUNTED);
    if (fixed < node->child_count ? from_fixed : from_fixed & 1)
        return false;
    text lack = {0};
    text_format(&lack, "no '%s' of length %u%s; lengths seen: ", operator_of(node->value)->name,
                fixed, fixed < node->child_count ? " or more" : "");
    for (; seen; seen &= seen - 1)
        text_format(&lack, "%d%s%s", __builtin_ctzll(seen),
                    __builtin_ctzll(seen) == LONGEST_COUNTED ? " or more" : "",
                    seen & (seen - 1) ? ", " : "");
    state_lack(ask, &lack);
    describe_producers(ask, node->value, false);
    return true;
}

/* Describes each label of a side that the graph lacks, but for those in `*told`. */
static void describe_lacks(const inquiry *ask, const pattern *shape, const uint64_t *lengths,
                           uint32_t *told) {
    for (uint32_t part = shape->parts.count; part-- > 0;) {
        symbol label = shape->parts.items[part].value;
        uint32_t kind = symbol_operator(label);
        if (shape->parts.items[part].kind != PATTERN_NODE || mask_has(*told, kind))
            continue;
        bool is_absent =
            is_leaf(label) ? egraph_lookup(ask->next.context.view.graph, label, EMPTY_SPAN) == NO_ID
                           : !lengths[kind];
        if (is_absent)
            describe_absent(ask, label);
        if (is_absent || describe_lengths(ask, shape, part, lengths[kind]))
            *told |= 1U << kind;
    }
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
static void describe_dynamic(const inquiry *ask, id_span classes, const uint64_t *lengths) {
    uint32_t wanted = ask->asked->dynamic->matches;
    node_id node = first_node_with(ask->next.context.view.graph, classes, wanted);
    if (node == NO_ID) {
        for (symbol label = OP_NOT; label < OP_COUNT; label++)
            if (mask_has(wanted, label) && !lengths[label])
                describe_absent(ask, label);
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
    const rule_syntax *syntax = ask->asked->syntax;
    id_span classes = ask->only == NO_ID ? egraph_classes(view->graph) : (id_span){&ask->only, 1};
    uint64_t lengths[OP_COUNT] = {0};
    gather_lengths(view->graph, lengths);
    uint32_t told = 0;
    for (int reversed = 0; syntax && reversed <= syntax->both_ways; reversed++)
        describe_lacks(ask, rule_source(syntax, reversed), lengths, &told);
    if (syntax)
        describe_nearest(ask, classes);
    else
        describe_dynamic(ask, classes, lengths);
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
