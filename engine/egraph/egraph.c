#include "engine/egraph/graph.h"

enum {
    LOOKUP_STACK_CHILDREN = 64,
    BYTES_PER_ID =
        sizeof(node_record) + 5 * sizeof(uint32_t), /* its share of the slots and lists */
};

egraph *egraph_create(egraph_settings settings) {
    egraph *graph = allocate(1, sizeof *graph);
    graph->settings = settings;
    graph->least_absorbed = NO_ID;
    graph_reserve(graph, 1, NULL);
    egraph_rebuild(graph);
    return graph;
}

egraph *egraph_copy(const egraph *graph) {
    egraph *copy = duplicate(graph, 1, sizeof *graph);
    copy->hooks = (egraph_analysis){0};
    copy->scratch = (id_list){0};
    copy->store = store_copy(&graph->store);
    array_unshare(&copy->absorbed);
    array_unshare(&copy->spent_rules);
    array_unshare(&copy->seen);
    array_unshare(&copy->classes);
    array_unshare(&copy->members);
    array_unshare(&copy->member_starts);
    array_unshare(&copy->history.eras);
    array_unshare(&copy->history.unions);
    array_unshare(&copy->history.renamings);
    array_unshare(&copy->history.former_children);
    return copy;
}

void egraph_free(egraph *graph) {
    if (!graph)
        return;
    store_free(&graph->store);
    array_free(&graph->absorbed, &graph->spent_rules, &graph->seen, &graph->classes);
    array_free(&graph->members, &graph->member_starts, &graph->history.eras);
    array_free(&graph->history.unions, &graph->history.renamings, &graph->history.former_children);
    array_free(&graph->scratch);
    free(graph);
}

void egraph_attach(egraph *graph, egraph_analysis hooks) {
    graph->hooks = hooks;
}

egraph_settings egraph_get_settings(const egraph *graph) {
    return graph->settings;
}

void graph_reserve(egraph *graph, uint32_t count, cancel_flag cancel) {
    store_reserve(&graph->store, count, cancel);
    size_t wanted = (size_t)egraph_id_limit(graph) + count;
    if (graph->absorbed.count < wanted)
        array_resize(&graph->absorbed, wanted);
}

static node_key ordered_key(const egraph *graph, symbol label, uint32_t *children, uint32_t count) {
    if (is_commutative(graph, label))
        sort_ids(children, count);
    return key_make(label, (id_span){children, count});
}

node_key graph_canonical_key(egraph *graph, symbol label, id_span children) {
    array_reserve(&graph->scratch, children.count);
    EACH(i, children)
        graph->scratch.items[i] = graph_find(graph, children.items[i]);
    return ordered_key(graph, label, graph->scratch.items, children.count);
}

node_id graph_intern(egraph *graph, symbol label, id_span children, cancel_flag cancel) {
    assert(label <= LABEL_MASK);
    /* The children may lie in the graph, which is about to move. */
    graph->scratch.count = 0;
    array_append(&graph->scratch, children);
    graph_reserve(graph, 1, cancel);
    uint32_t slot;
    node_key key = ordered_key(graph, label, graph->scratch.items, children.count);
    node_id node = store_probe(&graph->store, key, &slot);
    if (node != NO_ID)
        return node;
    key = graph_canonical_key(graph, label, SPAN_OF(graph->scratch));
    node = store_probe(&graph->store, key, &slot);
    if (node != NO_ID)
        return node;
    store_fill(&graph->store, slot, key.hash, graph->store.nodes.count);
    return graph_append(graph, key);
}

join_result graph_join(egraph *graph, node_id left, node_id right) {
    class_id one = graph_find(graph, left), other = graph_find(graph, right);
    if (one == other)
        return JOIN_NEEDLESS;
    class_id kept = LESSER(one, other), absorbed = GREATER(one, other);
    if (graph->hooks.merge && !graph->hooks.merge(graph->hooks.context, kept, absorbed))
        return JOIN_REFUSED;
    graph->store.nodes.items[absorbed].owner = kept;
    graph->absorbed.items[absorbed] = true;
    mark_changed(graph, absorbed);
    graph->least_absorbed = LESSER(graph->least_absorbed, absorbed);
    graph_note_union(graph, left, right);
    return JOIN_DONE;
}

static uint32_t latest_iteration(const egraph *graph) {
    return graph->history.eras.count ? array_last(&graph->history.eras).cause.iteration : 0;
}

static void begin_input(egraph *graph) {
    graph_begin(graph, (origin){.rule = RULE_INPUT, .iteration = latest_iteration(graph)});
}

class_id egraph_add(egraph *graph, symbol label, id_span children) {
    begin_input(graph);
    return graph_find(graph, graph_intern(graph, label, children, NULL));
}

bool egraph_union(egraph *graph, node_id left, node_id right) {
    assert(left < egraph_id_limit(graph) && right < egraph_id_limit(graph));
    begin_input(graph);
    return graph_join(graph, left, right) != JOIN_REFUSED;
}

void egraph_rebuild(egraph *graph) {
    if (!graph->rebuilt)
        graph_rebuild(graph, latest_iteration(graph), NULL);
}

class_id egraph_find(const egraph *graph, node_id node) {
    assert(node < graph->store.nodes.count);
    do
        node = graph->store.nodes.items[node].owner;
    while (!graph->rebuilt && is_absorbed(graph, node));
    return node;
}

symbol egraph_symbol(const egraph *graph, node_id node) {
    assert(node < graph->store.nodes.count);
    return graph->store.nodes.items[node].head & LABEL_MASK;
}

id_span egraph_children(const egraph *graph, node_id node) {
    assert(node < graph->store.nodes.count);
    return record_children(&graph->store.nodes.items[node], graph->store.pool.items);
}

node_id egraph_lookup(const egraph *graph, symbol label, id_span children) {
    uint32_t few[LOOKUP_STACK_CHILDREN], slot;
    uint32_t *names = children.count > COUNT_OF(few) ? allocate(children.count, sizeof *few) : few;
    EACH(i, children)
        names[i] = egraph_find(graph, children.items[i]);
    node_key key = ordered_key(graph, label, names, children.count);
    node_id node = store_probe(&graph->store, key, &slot);
    if (names != few)
        free(names);
    return node;
}

id_span egraph_classes(const egraph *graph) {
    assert(graph->rebuilt);
    return SPAN_OF(graph->classes);
}

id_span egraph_class_nodes(const egraph *graph, class_id owner) {
    assert(graph->rebuilt);
    const uint32_t *start = &graph->member_starts.items[egraph_find(graph, owner)];
    return (id_span){graph->members.items + start[0], start[1] - start[0]};
}

uint32_t egraph_node_count(const egraph *graph) {
    return graph->store.live_count;
}

uint32_t egraph_id_limit(const egraph *graph) {
    return graph->store.nodes.count;
}

/* From counts and not capacities, so that a limit cuts a copy or an import at the same match. */
size_t egraph_bytes(const egraph *graph) {
    size_t per_id = BYTES_PER_ID + (graph->settings.provenance ? 2 * sizeof(node_pair) : 0);
    return sizeof *graph + egraph_id_limit(graph) * per_id +
           graph->store.pool.count * sizeof(uint32_t);
}
