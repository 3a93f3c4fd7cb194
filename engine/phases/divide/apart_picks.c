/* The extraction of a design that is optimised apart: the parts as they were assembled. A cost for
 * each node would mix the old control logic with the new, and could let it grow. */
#include "engine/phases/divide/apart.h"

#include "engine/phases/divide/divide.h"
#include "engine/phases/divide/findings.h"

typedef struct {
    delay settles;
    uint32_t position;
} timed_term;

static int earliest_first(const void *left, const void *right) {
    const timed_term *a = left, *b = right;
    return a->settles != b->settles ? COMPARE(a->settles, b->settles)
                                    : COMPARE(a->position, b->position);
}

static void pick_oldest(const egraph *graph, extraction *out) {
    array_resize(&out->picks, egraph_id_limit(graph));
    EACH(owner, out->picks)
        out->picks.items[owner] = (pick){.node = NO_ID, .unfinished = 1};
    id_span classes = egraph_classes(graph);
    EACH(i, classes)
        out->picks.items[classes.items[i]].node =
            class_representative(graph, NULL, classes.items[i]);
}

/* Each class takes the earliest of the design's terms in it, so that the picks form no cycle. */
static void pick_terms(const graph_view *view, const term_cone *cone, const node_id *nodes,
                       extraction *out) {
    const term_store *terms = &view->target->terms;
    delay *times = term_cone_delays(cone, terms, view->model);
    ARRAY(timed_term) order = {0};
    EACH(at, cone->order)
        array_push(&order, (timed_term){times[at], at});
    array_sort(&order, earliest_first);
    bool *is_picked = allocate(out->picks.count, sizeof *is_picked);
    EACH(i, order) {
        node_id node = nodes[order.items[i].position];
        class_id owner = egraph_find(view->graph, node);
        if (is_picked[owner])
            continue;
        is_picked[owner] = true;
        symbol label = egraph_symbol(view->graph, node);
        pick chosen = {node, order.items[i].settles,
                       .unfinished = is_arithmetic(label) && label != OP_ROW};
        id_span operands = egraph_children(view->graph, node);
        EACH(operand, operands)
            chosen.unfinished |= out->picks.items[operands.items[operand]].unfinished;
        out->picks.items[owner] = chosen;
    }
    free(is_picked);
    array_free(&order);
    free(times);
}

/* False, with nothing picked, unless the graph has all of the design at its roots. */
static bool pick_design(const graph_view *view, const word_list *words, extraction *out) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &view->target->terms, words);
    node_id *nodes = graph_find_cone(view->graph, &view->target->terms, &cone);
    bool is_there = words->count == view->roots.count;
    for (uint32_t i = 0; is_there && i < words->count; i++) {
        node_id root = nodes[term_cone_position(&cone, words->items[i].term)];
        is_there = root != NO_ID && egraph_find(view->graph, root) == view->roots.items[i];
    }
    if (is_there)
        pick_terms(view, &cone, nodes, out);
    free(nodes);
    term_cone_free(&cone);
    return is_there;
}

void apart_extract(const round_context *round, extraction *out) {
    rule_context now = round->rules;
    const apart_findings *found = now.findings;
    id_list *lemmas = out->details = allocate(1, sizeof *lemmas);
    array_append(lemmas, now.lemmas);
    pick_oldest(now.view.graph, out);
    bool is_new = found && pick_design(&now.view, &found->made.words, out);
    if (!is_new)
        pick_design(&now.view, &round->latest->words, out);
    if (found && (is_new || !found->made.words.count))
        array_append(lemmas, found->lemmas);

    now.lemmas = SPAN_OF(*lemmas);
    timetable table = timetable_of(&now);
    out->unfinished = table.parts->control.gates && !table.control_is_done ? 2 : 1;
    EACH(index, table.items)
        out->unfinished += !table.items.items[index].result;
    timetable_outputs(&table, now.view.target, &out->bit_delays);
    timetable_free(&table);
}

void apart_details_free(void *details) {
    array_free((id_list *)details);
    free(details);
}

void apart_lemmas(const graph_view *view, term_store *terms, id_list *out) {
    (void)terms;
    const id_list *lemmas = view_details(view, &divide_policy);
    if (lemmas)
        array_append(out, *lemmas);
}
