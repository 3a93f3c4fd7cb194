/* Restores congruence without lists of parents: sweeps over the nodes repair those that have an
 * absorbed child. Children are older than their parents, so one sweep carries most unions all the
 * way up, and the next starts above the oldest class that this one absorbed. */
#include "engine/egraph/graph.h"

enum { BLOCK_SIZE = 512 };

typedef struct {
    uint32_t first, second, hash;
} pair_probe;

HOT void rename_children(egraph *graph, node_id node, node_key key) {
    node_record *record = &graph->store.nodes.items[node];
    mark_changed(graph, node);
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

HOT void repair(egraph *graph, node_id node, node_key key) {
    node_store *store = &graph->store;
    uint32_t slot;
    node_id twin = store_probe(store, key, &slot);
    if (twin > node) {
        rename_children(graph, node, key);
        store_fill(store, slot, key.hash, node);
    }
    if (twin == NO_ID)
        return;
    store->nodes.items[GREATER(node, twin)].head |= HEAD_DEAD;
    graph->store.live_count--;
    if (store->nodes.items[node].owner != store->nodes.items[twin].owner)
        graph_join(graph, LESSER(node, twin), GREATER(node, twin));
}

void graph_repair(egraph *graph, node_id node) {
    node_key key =
        graph_canonical_key(graph, egraph_symbol(graph, node), egraph_children(graph, node));
    repair(graph, node, key);
}

static void repair_wide(egraph *graph, node_id node) {
    id_span children = egraph_children(graph, node);
    EACH(i, children)
        if (is_absorbed(graph, children.items[i])) {
            graph_repair(graph, node);
            return;
        }
}

/* Repairs the wide nodes of a block, and lists the narrow ones that need it. */
static uint32_t scan_block(egraph *graph, node_id first, node_id end, node_id *stale) {
    const node_record *record = &graph->store.nodes.items[first];
    const bool *absorbed = graph->absorbed.items;
    size_t count = 0;
    for (node_id node = first; node < end; node++, record++) {
        prefetch_ahead(record);
        bool live = !(record->head & HEAD_DEAD);
        if (!(record->head & HEAD_WIDE)) {
            stale[count] = node;
            count += live & (absorbed[record->children[0]] | absorbed[record->children[1]]);
        } else if (live) {
            repair_wide(graph, node);
        }
    }
    return (uint32_t)count;
}

/* In stages, each of which fetches for the whole list what the next one reads. A key may be out of
 * date by the time it is used; the node is then found stale again. */
static void repair_narrow(egraph *graph, id_span stale) {
    const node_record *records = graph->store.nodes.items;
    pair_probe keys[BLOCK_SIZE];
    EACH(i, stale) {
        const uint32_t *children = records[stale.items[i]].children;
        graph_prefetch(graph, children[!is_absorbed(graph, children[0])]);
    }
    EACH(i, stale) {
        node_record record = records[stale.items[i]];
        node_key key = pair_key(record.head, has_sorted_pair(graph, record.head),
                                graph_rename(graph, record.children[0]),
                                graph_rename(graph, record.children[1]));
        keys[i] = (pair_probe){key.first, key.second, key.hash};
        store_prefetch(&graph->store, key.hash);
    }
    EACH(i, stale)
        store_guess(&graph->store, keys[i].hash);
    EACH(i, stale) {
        uint32_t head = records[stale.items[i]].head;
        if (head < HEAD_WIDE)
            repair(graph, stale.items[i],
                   (node_key){head, keys[i].first, keys[i].second, keys[i].hash, {0}});
    }
}

/* Goes over a block until its unions leave nothing to do in it, or call for another sweep anyway.
 * Returns the oldest class that they absorbed before the block, or NO_ID. */
static class_id sweep_block(egraph *graph, node_id first, node_id end, cancel_flag cancel) {
    node_id stale[BLOCK_SIZE] = {0};
    for (node_id from = first; from >= first && from < end; from = graph->least_absorbed) {
        graph->least_absorbed = NO_ID;
        store_reserve(&graph->store, BLOCK_SIZE, cancel);
        repair_narrow(graph, (id_span){stale, scan_block(graph, from, end, stale)});
    }
    return graph->least_absorbed < first ? graph->least_absorbed : NO_ID;
}

static bool sweep(egraph *graph, cancel_flag cancel) {
    node_id limit = egraph_id_limit(graph), missed = NO_ID;
    for (node_id first = graph->least_absorbed; first < limit; first += BLOCK_SIZE) {
        if (cancelled(cancel))
            return false;
        class_id oldest = sweep_block(graph, first, LESSER(first + BLOCK_SIZE, limit), cancel);
        missed = LESSER(missed, oldest);
    }
    graph->least_absorbed = missed;
    return true;
}

/* Flattens the union-find and leaves each class's size in `member_starts`, one place up. */
static bool count_members(egraph *graph, cancel_flag cancel) {
    uint32_t *sizes = graph->member_starts.items + 1;
    node_record *records = graph->store.nodes.items;
    EACH(node, graph->store.nodes) {
        if (node % POLL_INTERVAL == 0 && cancelled(cancel))
            return false;
        prefetch_ahead(&records[node]);
        class_id owner = records[node].owner;
        if (is_absorbed(graph, owner)) {
            owner = records[node].owner = records[owner].owner;
            mark_changed(graph, node);
        }
        sizes[node] = 0;
        sizes[owner] += !(records[node].head & HEAD_DEAD);
    }
    return true;
}

static bool list_members(egraph *graph, cancel_flag cancel) {
    uint32_t *ends = graph->member_starts.items + 1, taken = 0;
    graph->classes.count = 0;
    EACH(node, graph->store.nodes) {
        if (node % POLL_INTERVAL == 0 && cancelled(cancel))
            return false;
        const node_record *record = &graph->store.nodes.items[node];
        prefetch_ahead(record);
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
    array_reserve(&graph->member_starts, egraph_id_limit(graph) + 1);
    array_reserve(&graph->members, graph->store.live_count);
    graph->member_starts.items[0] = 0;
    graph->member_starts.count = egraph_id_limit(graph) + 1;
    graph->members.count = graph->store.live_count;
    graph->rebuilt = count_members(graph, cancel) && list_members(graph, cancel);
    memset(graph->absorbed.items, 0, graph->absorbed.count * sizeof *graph->absorbed.items);
    return graph->rebuilt;
}
