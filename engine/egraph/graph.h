/* The inside of an e-graph, and the steps that change one. Private to the e-graph core.
 *
 * A class is named by its oldest node, so every child is older than its parent, before and after
 * any union. Rebuilding and exporting rely on that. */
#pragma once

#include "engine/egraph/provenance.h"
#include "engine/egraph/store.h"

/* The nodes and unions from these counts up to the next era's have one cause. */
typedef struct {
    origin cause;
    uint32_t first_node, first_union;
} era;

typedef struct {
    node_id left, right;
} node_pair;

/* A node's children as they were before a rebuild renamed them. */
typedef struct {
    node_id node;
    uint32_t first_child;
} renaming;

/* Without provenance, it has only some unions of the last iteration. */
typedef struct {
    ARRAY(era) eras;
    ARRAY(node_pair) unions;
    ARRAY(renaming) renamings;
    id_list former_children;
    uint32_t unions_end; /* no union is noted once there are this many */
} journal;

struct egraph {
    egraph_settings settings;
    egraph_analysis hooks;
    node_store store;

    /* By id: whether it has stopped naming a class since the last rebuild. Only such records
     * change owner until the next, so the classes of that rebuild can still be told. */
    ARRAY(bool) absorbed;
    node_id least_absorbed; /* since the last sweep began, or NO_ID */
    bool rebuilt;

    id_list classes;
    id_list members;       /* the live nodes, class after class */
    id_list member_starts; /* by id, and one more: where in `members` its class begins */

    /* What lets an iteration pass over the matches that the one before it applied. It never shows
     * in a result, so an image need not hold it. */
    id_list spent_rules; /* those whose every match it applied */
    ARRAY(bool) seen;    /* by id: it saw the node with its present class and children */

    journal history;
    id_list scratch;
};

HOT bool is_commutative(const egraph *graph, uint32_t head) {
    return graph->settings.commutative >> symbol_operator(head) & 1;
}

HOT void mark_changed(egraph *graph, node_id node) {
    if (node < graph->seen.count)
        graph->seen.items[node] = false;
}

HOT bool is_absorbed(const egraph *graph, node_id node) {
    return graph->absorbed.items[node];
}

HOT bool has_sorted_pair(const egraph *graph, uint32_t head) {
    return head >> LABEL_BITS == INLINE_CHILDREN && is_commutative(graph, head);
}

/* A node's class at the last rebuild, or at its birth if that came later. */
HOT class_id graph_former_class(const egraph *graph, node_id node) {
    return is_absorbed(graph, node) ? node : graph->store.nodes.items[node].owner;
}

/* The present name of what has been a class since the last rebuild. Shortens the path. */
HOT class_id graph_rename(egraph *graph, class_id name) {
    node_record *records = graph->store.nodes.items;
    while (is_absorbed(graph, name)) {
        class_id parent = records[name].owner;
        if (!is_absorbed(graph, parent))
            return parent;
        name = records[name].owner = records[parent].owner;
    }
    return name;
}

HOT class_id graph_find(egraph *graph, node_id node) {
    return graph_rename(graph, graph_former_class(graph, node));
}

HOT void graph_prefetch(const egraph *graph, node_id node) {
    __builtin_prefetch(&graph->store.nodes.items[node]);
}

/* Makes room for `count` calls of `graph_append`, as `store_reserve` does. */
void graph_reserve(egraph *graph, uint32_t count, cancel_flag cancel);

/* Adds a node in a class of its own, without entering it in the table. */
HOT node_id graph_append(egraph *graph, node_key key) {
    node_id node = store_append(&graph->store, key);
    if (graph->hooks.make)
        graph->hooks.make(graph->hooks.context, graph, node);
    return node;
}

/* The key of a node with the present names of these children. It lasts until the next call. */
node_key graph_canonical_key(egraph *graph, symbol label, id_span children);

/* Finds or adds a node whose children were canonical at the last rebuild, or since. A node that was
 * there at that rebuild is always found, whatever has been joined meanwhile. */
node_id graph_intern(egraph *graph, symbol label, id_span children, cancel_flag cancel);

HOT void graph_note_union(egraph *graph, node_id left, node_id right) {
    if (graph->history.unions.count < graph->history.unions_end)
        array_push(&graph->history.unions, (node_pair){left, right});
}

typedef enum { JOIN_NEEDLESS, JOIN_DONE, JOIN_REFUSED } join_result;

/* Unites the classes of two nodes. */
join_result graph_join(egraph *graph, node_id left, node_id right);

/* Puts the newest node, which nothing refers to yet, in the class `owner` of the node `matched`.
 * Unlike a union, that leaves nothing to repair. */
HOT join_result graph_adopt(egraph *graph, node_id matched, class_id owner, node_id node) {
    owner = graph_rename(graph, owner);
    if (graph->hooks.merge && !graph->hooks.merge(graph->hooks.context, owner, node))
        return JOIN_REFUSED;
    graph->store.nodes.items[node].owner = owner;
    graph_note_union(graph, matched, node);
    return JOIN_DONE;
}

/* Gives the nodes and unions that follow this cause, and marks the graph as not rebuilt. */
void graph_begin(egraph *graph, origin cause);

/* Restores congruence and the lists of classes. False if it is cancelled. */
bool graph_rebuild(egraph *graph, uint32_t iteration, cancel_flag cancel);

/* Renames a live node's children and enters it in the table, or merges it with its twin there.
 * Needs room for one slot. */
void graph_repair(egraph *graph, node_id node);
