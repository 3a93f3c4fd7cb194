#include "engine/egraph/right_side.h"

right_side side_create(const pattern *right, const match_table *matches) {
    right_side side = {.right = right, .matches = matches};
    side.classes = reallocate(NULL, right->parts.count, sizeof *side.classes);
    return side;
}

void side_free(right_side *side) {
    free(side->classes);
    array_free(&side->children);
}

column side_column(const right_side *side, id_span parts, uint32_t index) {
    static const uint32_t unused = 0;
    if (index >= parts.count)
        return (column){&unused, 0};
    const pattern_part *part = &side->right->parts.items[parts.items[index]];
    if (part->kind == PATTERN_NODE)
        return (column){side->classes[parts.items[index]], 1};
    return (column){side_row(side, 0) + ROW_VARIABLES + part->value, side->matches->width};
}

id_span side_children(right_side *side, uint32_t part, uint32_t row) {
    id_span parts = pattern_children(side->right, part);
    side->children.count = 0;
    EACH(i, parts) {
        const pattern_part *child = &side->right->parts.items[parts.items[i]];
        id_span classes = child->kind == PATTERN_NODE
                              ? (id_span){&side->classes[parts.items[i]][row], 1}
                              : match_binding(side->matches, side_row(side, row), child->value);
        array_append(&side->children, classes);
    }
    return SPAN_OF(side->children);
}

bool side_is_narrow(const right_side *side, uint32_t part) {
    id_span children = pattern_children(side->right, part);
    EACH(i, children)
        if (side->right->parts.items[children.items[i]].kind == PATTERN_REST)
            return false;
    return children.count <= INLINE_CHILDREN;
}

HOT void set_probes(probe_list *probes, node_store store, bool sorted, column first,
                    column second) {
    uint32_t count = probes->count, head = probes->head;
    for (uint32_t row = 0; row < count; row++)
        set_probe(probes, &store, row,
                  pair_key(head, sorted, first.items[row * first.stride],
                           second.items[row * second.stride]));
}

/* This is all that most probes need, and it has no branch to mispredict. */
HOT void take_guesses(const egraph *graph, probe_list *probes, bool as_nodes, uint32_t *found) {
    const node_store store = graph->store;
    const bool *absorbed = graph->absorbed.items;
    uint32_t count = probes->count, head = probes->head, kept = 0;
    for (uint32_t row = 0; row < count; row++)
        found[row] = store_guess(&store, probes->hashes[row]);
    for (uint32_t row = 0; row < count; row++) {
        const node_record *record = &store.nodes.items[found[row]];
        class_id owner = record->owner;
        found[row] = as_nodes || absorbed[found[row]] ? found[row] : owner;
        probes->rows[kept] = row;
        kept += !record_is(record, head, probes->firsts[row], probes->seconds[row]);
    }
    probes->count = kept;
}

void side_guess(right_side *side, const egraph *graph, uint32_t part, bool as_nodes,
                probe_list *probes) {
    id_span parts = pattern_children(side->right, part);
    column first = side_column(side, parts, 0), second = side_column(side, parts, 1);
    probes->part = part;
    probes->head = head_make(side->right->parts.items[part].value, parts.count);
    probes->sorted = has_sorted_pair(graph, probes->head);
    probes->count = side->count;
    /* Each call has a constant argument, and so becomes a loop that does not test it. */
    if (probes->sorted)
        set_probes(probes, graph->store, true, first, second);
    else
        set_probes(probes, graph->store, false, first, second);
    if (as_nodes)
        take_guesses(graph, probes, true, side->classes[part]);
    else
        take_guesses(graph, probes, false, side->classes[part]);
}

static class_id class_or_none(const egraph *graph, node_id node) {
    return node == NO_ID ? NO_ID : graph->store.nodes.items[node].owner;
}

/* A child that is NO_ID needs no care here: no node has such a key. */
static void look_up_narrow(right_side *side, const egraph *graph, uint32_t part) {
    probe_list probes;
    side_guess(side, graph, part, false, &probes);
    EACH(i, probes) {
        uint32_t row = probes.rows[i], slot;
        side->classes[part][row] =
            class_or_none(graph, store_probe(&graph->store, probe_key(&probes, row), &slot));
    }
}

static void look_up_variadic(right_side *side, const egraph *graph, uint32_t part) {
    symbol label = side->right->parts.items[part].value;
    EACH(row, *side) {
        id_span children = side_children(side, part, row);
        if (is_commutative(graph, label))
            sort_ids(side->children.items, children.count);
        uint32_t slot;
        side->classes[part][row] =
            class_or_none(graph, store_probe(&graph->store, key_make(label, children), &slot));
    }
}

column side_lookup(right_side *side, const egraph *graph) {
    EACH(part, side->right->parts) {
        if (side->right->parts.items[part].kind != PATTERN_NODE)
            continue;
        if (side_is_narrow(side, part))
            look_up_narrow(side, graph, part);
        else
            look_up_variadic(side, graph, part);
    }
    return side_column(side, SPAN(side->right->parts.count - 1), 0);
}
