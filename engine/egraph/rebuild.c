/* Restores congruence without lists of parents: sweeps over the nodes repair those that have an
 * absorbed child. Children are older than their parents, so one sweep carries most unions all the
 * way up, and the next starts above the oldest class that this one absorbed. */
#include "engine/egraph/graph.h"

enum {
    SWEEP_BATCH = 256
};

static void rename_children(egraph *graph, node_id node, node_key key) {
    node_record *record = &graph->store.nodes.items[node];
    if (graph->settings.provenance) {
        journal *history = &graph->history;
        id_span former = record_children(record, graph->store.pool.items);
        array_push(&history->renamings, (renaming){node, history->former_children.count});
        array_append(&history->former_children, former);
    }
    if (key.head & HEAD_WIDE) {
        memcpy(graph->store.pool.items + record->children[0], key.wide.items,
               key.wide.count * sizeof *key.wide.items);
    } else {
        record->children[0] = key.first;
        record->children[1] = key.second;
    }
}

void graph_repair(egraph *graph, node_id node) {
    node_store *store = &graph->store;
    node_key key =
        graph_canonical_key(graph, egraph_symbol(graph, node), egraph_children(graph, node));
    uint32_t slot;
    node_id twin = store_probe(store, key, &slot);
    if (twin > node) {
        rename_children(graph, node, key);
        store_fill(store, slot, key.hash, node);
    }
    if (twin == NO_ID)
        return;
    store->nodes.items[GREATER(node, twin)].head |= HEAD_DEAD;
    graph->live_count--;
    graph_join(graph, LESSER(node, twin), GREATER(node, twin));
}

HOT bool needs_repair(const egraph *graph, const node_record *record) {
    if (record->head & HEAD_DEAD)
        return false;
    id_span children = record_children(record, graph->store.pool.items);
    EACH(i, children)
        if (is_absorbed(graph, children.items[i]))
            return true;
    return false;
}

static bool sweep(egraph *graph, cancel_flag cancel) {
    node_id start = graph->least_absorbed + 1, limit = egraph_id_limit(graph);
    graph->least_absorbed = NO_ID;
    for (node_id first = start; first < limit; first += SWEEP_BATCH) {
        store_reserve(&graph->store, SWEEP_BATCH, cancel);
        if (cancelled(cancel))
            return false;
        for (node_id node = first; node < LESSER(first + SWEEP_BATCH, limit); node++)
            if (needs_repair(graph, &graph->store.nodes.items[node]))
                graph_repair(graph, node);
    }
    return true;
}

/* Flattens the union-find and leaves each class's size in `member_starts`, one place up. */
static bool count_members(egraph *graph, cancel_flag cancel) {
    uint32_t *leaders = graph->leaders.items, *sizes = graph->member_starts.items + 1;
    EACH(node, graph->leaders) {
        if (node % POLL_INTERVAL == 0 && cancelled(cancel))
            return false;
        node_record *record = &graph->store.nodes.items[node];
        class_id owner = record->owner = leaders[node] = leaders[leaders[node]];
        sizes[node] = 0;
        sizes[owner] += !(record->head & HEAD_DEAD);
    }
    return true;
}

static bool list_members(egraph *graph, cancel_flag cancel) {
    uint32_t *ends = graph->member_starts.items + 1, taken = 0;
    graph->classes.count = 0;
    EACH(node, graph->leaders) {
        if (node % POLL_INTERVAL == 0 && cancelled(cancel))
            return false;
        const node_record *record = &graph->store.nodes.items[node];
        uint32_t size = ends[node];
        ends[node] = taken;
        taken += size;
        if (size)
            array_push(&graph->classes, node);
        if (!(record->head & HEAD_DEAD))
            graph->members.items[ends[record->owner]++] = node;
    }
    return true;
}

bool graph_rebuild(egraph *graph, uint32_t iteration, cancel_flag cancel) {
    graph_begin(graph, (origin){.rule = RULE_CONGRUENCE, .iteration = iteration});
    while (graph->least_absorbed != NO_ID)
        if (!sweep(graph, cancel))
            return false;
    memset(graph->absorbed.items, 0, graph->absorbed.count * sizeof *graph->absorbed.items);
    array_reserve(&graph->member_starts, egraph_id_limit(graph) + 1);
    array_reserve(&graph->members, graph->live_count);
    graph->member_starts.items[0] = 0;
    graph->member_starts.count = egraph_id_limit(graph) + 1;
    graph->members.count = graph->live_count;
    graph->rebuilt = count_members(graph, cancel) && list_members(graph, cancel);
    return graph->rebuilt;
}
