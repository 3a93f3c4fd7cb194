/* Phase 3's extraction: the netlist that the graph held, or the one that the rules have added. */
#include "engine/phases/mapping/goal.h"
#include "engine/phases/mapping/search.h"

/* Appends the netlist's nodes, each after its children, if the graph shows that they give the
 * roots. */
static bool find_netlist(const graph_view *view, const mapped_netlist *cells, id_list *in_order) {
    term_store terms = {0};
    word_list words = {0};
    term_cone cone = {0};
    mapped_words(cells, &terms, &words);
    term_cone_add_words(&cone, &terms, &words);
    node_id *nodes = graph_find_cone(view->graph, &terms, &cone);
    bool is_there = true;
    EACH(bit, words) {
        node_id node = nodes[term_cone_position(&cone, words.items[bit].term)];
        is_there &= node != NO_ID && egraph_find(view->graph, node) ==
                                         egraph_find(view->graph, view->roots.items[bit]);
    }
    if (is_there)
        array_append(in_order, ((id_span){nodes, cone.order.count}));
    free(nodes);
    term_cone_free(&cone);
    term_store_free(&terms);
    array_free(&words);
    return is_there;
}

static void pick_node(const graph_view *view, pick *picks, node_id node) {
    pick *chosen = &picks[egraph_find(view->graph, node)];
    symbol label = egraph_symbol(view->graph, node);
    id_span children = egraph_children(view->graph, node);
    delay operands[SHAPE_PINS] = {0};
    if (chosen->node != NO_ID || children.count > SHAPE_PINS)
        return;
    EACH(i, children) {
        const pick *child = &picks[egraph_find(view->graph, children.items[i])];
        if (child->node == NO_ID)
            return;
        operands[i] = child->arrival;
    }
    *chosen = (pick){node, delay_of(view->model, label, operands), operator_area(label), 0};
}

static mapped_netlist *choose_netlist(const round_context *round, id_list *nodes) {
    const findings *found = round->rules.findings;
    const mapped_netlist *held = round->held;
    bool is_better = found && found->cells &&
                     (!found->competes || start_prefer(round->rules.settings, found->cells->figures,
                                                       found->cells->lineage.marks.count,
                                                       held->figures, held->lineage.marks.count));
    if (is_better && find_netlist(&round->rules.view, found->cells, nodes))
        return mapped_share(found->cells);
    if (!held || !find_netlist(&round->rules.view, held, nodes))
        return NULL;
    if (!found)
        return mapped_share(round->held);
    /* The search goes on from the next step, whether this one gave anything or not. */
    mapped_netlist *same = mapped_copy(held);
    same->lineage.steps = found->steps;
    same->lineage.born = 0;
    return same;
}

void mapping_extract(const round_context *round, extraction *out) {
    const graph_view *view = &round->rules.view;
    id_list nodes = {0};
    out->cells = choose_netlist(round, &nodes);
    out->unfinished = !out->cells;
    array_resize(&out->picks, egraph_id_limit(view->graph));
    EACH(owner, out->picks)
        out->picks.items[owner].node = NO_ID;
    EACH(i, nodes)
        pick_node(view, out->picks.items, nodes.items[i]);
    /* Every other class gets its oldest node. */
    for (node_id node = 0; node < egraph_id_limit(view->graph); node++) {
        class_id owner = egraph_find(view->graph, node);
        if (out->picks.items[owner].node == NO_ID)
            pick_node(view, out->picks.items,
                      egraph_lookup(view->graph, egraph_symbol(view->graph, node),
                                    egraph_children(view->graph, node)));
    }
    EACH(bit, view->roots)
        array_push(&out->bit_delays,
                   out->picks.items[egraph_find(view->graph, view->roots.items[bit])].arrival);
    array_free(&nodes);
}
