/* Knuth's generalisation of Dijkstra's algorithm: classes are settled in order of cost, and a node
 * is costed once, when its last child is settled. That stays right for costs such as (delay, size),
 * where a better child can make a worse parent. */
#include "engine/egraph/extract.h"

#include "engine/egraph/graph.h"

enum {
    BUCKET_COUNT = 65,
    WAKE_BATCH = 64,
};

typedef struct {
    uint64_t cost;
    class_id owner;
} candidate;

typedef ARRAY(candidate) bucket;

typedef struct {
    const egraph *graph;
    node_cost cost;
    void *context;
    node_id *picks;
    uint64_t *costs;
    uint64_t *settled, *alone; /* a bit for each class: its cost is final; it has one node */
    /* Each node waits in the list of one child that is not settled. */
    node_id *first_waiting, *next_waiting;
    id_list woken; /* the heads of lists whose child has been settled */
    /* A radix heap: a candidate's bucket is the highest bit in which its cost differs from `floor`.
     */
    bucket buckets[BUCKET_COUNT];
    uint64_t floor;
} extractor;

HOT bool has_bit(const uint64_t *bits, uint32_t index) {
    return bits[index / 64] >> index % 64 & 1;
}

HOT bool is_settled(const extractor *work, class_id owner) {
    return has_bit(work->settled, owner);
}

HOT void settle(extractor *work, class_id owner) {
    work->settled[owner / 64] |= UINT64_C(1) << owner % 64;
    if (work->first_waiting[owner] != NO_ID)
        array_push(&work->woken, work->first_waiting[owner]);
}

HOT void enqueue(extractor *work, candidate entry) {
    int level = entry.cost > work->floor ? 64 - __builtin_clzll(entry.cost ^ work->floor) : 0;
    array_push(&work->buckets[level], entry);
}

/* Moves the cheapest candidates to bucket 0. False if there are none. */
static bool raise_floor(extractor *work) {
    bucket *lowest = work->buckets;
    while (!lowest->count)
        if (++lowest == work->buckets + BUCKET_COUNT)
            return false;
    if (lowest == work->buckets)
        return true;
    work->floor = NO_COST;
    EACH(i, *lowest)
        work->floor = LESSER(work->floor, lowest->items[i].cost);
    EACH(i, *lowest)
        enqueue(work, lowest->items[i]);
    lowest->count = 0;
    return true;
}

HOT void consider(extractor *work, node_id node) {
    const node_record *record = &work->graph->store.nodes.items[node];
    class_id owner = record->owner;
    if (is_settled(work, owner))
        return;
    id_span children = record_children(record, work->graph->store.pool.items);
    for (uint32_t i = children.count; i-- > 0;) {
        class_id child = children.items[i];
        if (!is_settled(work, child)) {
            work->next_waiting[node] = work->first_waiting[child];
            work->first_waiting[child] = node;
            return;
        }
    }
    uint64_t cost = work->cost(work->context, record->head & LABEL_MASK, children, work->costs);
    if (cost < work->costs[owner]) {
        work->costs[owner] = cost;
        work->picks[owner] = node;
        if (has_bit(work->alone, owner))
            settle(work, owner);
        else
            enqueue(work, (candidate){cost, owner});
    } else if (cost == work->costs[owner] && cost != NO_COST && node < work->picks[owner]) {
        work->picks[owner] = node;
    }
}

/* Settles all the cheapest candidates at once: no node over one of them can be as cheap. */
static void settle_cheapest(extractor *work) {
    bucket *cheapest = &work->buckets[0];
    EACH(i, *cheapest)
        if (!is_settled(work, cheapest->items[i].owner))
            settle(work, cheapest->items[i].owner);
    cheapest->count = 0;
}

HOT void prefetch_costs(const extractor *work, const node_record *record) {
    if (record->head & HEAD_WIDE || is_settled(work, record->owner))
        return;
    __builtin_prefetch(&work->costs[record->owner]);
    __builtin_prefetch(&work->first_waiting[record->owner]);
    __builtin_prefetch(&work->costs[record->children[0]]);
    __builtin_prefetch(&work->costs[record->children[1]]);
}

/* Takes a step along many lists side by side, so that their cache misses overlap. */
static void wake_batch(extractor *work) {
    const node_record *records = work->graph->store.nodes.items;
    uint32_t count = LESSER(WAKE_BATCH, work->woken.count);
    node_id nodes[WAKE_BATCH];
    work->woken.count -= count;
    for (uint32_t i = 0; i < count; i++) {
        nodes[i] = work->woken.items[work->woken.count + i];
        __builtin_prefetch(&records[nodes[i]]);
        __builtin_prefetch(&work->next_waiting[nodes[i]]);
    }
    for (uint32_t i = 0; i < count; i++) {
        prefetch_costs(work, &records[nodes[i]]);
        node_id next = work->woken.items[work->woken.count] = work->next_waiting[nodes[i]];
        work->woken.count += next != NO_ID;
    }
    for (uint32_t i = 0; i < count; i++)
        consider(work, nodes[i]);
}

/* Costs the leaves and the classes of one node over them, and leaves every other node waiting. */
static void begin(extractor *work) {
    const egraph *graph = work->graph;
    const uint32_t *starts = graph->member_starts.items;
    EACH(node, graph->store.nodes) {
        const node_record *record = &graph->store.nodes.items[node];
        prefetch_ahead(record);
        work->picks[node] = work->first_waiting[node] = NO_ID;
        work->costs[node] = NO_COST;
        work->alone[node / 64] |= (uint64_t)(starts[node + 1] - starts[node] == 1) << node % 64;
        if (!(record->head & HEAD_DEAD))
            consider(work, node);
    }
}

void egraph_extract(const egraph *graph, node_cost cost, void *context, node_id *picks,
                    uint64_t *costs) {
    assert(graph->rebuilt);
    uint32_t limit = egraph_id_limit(graph);
    extractor work = {
        .graph = graph,
        .cost = cost,
        .context = context,
        .picks = picks,
        .costs = costs,
        .settled = allocate(limit / 64 + 1, sizeof *work.settled),
        .alone = allocate(limit / 64 + 1, sizeof *work.alone),
        .first_waiting = reallocate(NULL, limit, sizeof *work.first_waiting),
        .next_waiting = reallocate(NULL, limit, sizeof *work.next_waiting),
    };
    begin(&work);
    while (raise_floor(&work))
        for (settle_cheapest(&work); work.woken.count;)
            wake_batch(&work);
    array_free(&work.woken);
    for (int level = 0; level < BUCKET_COUNT; level++)
        array_free(&work.buckets[level]);
    free(work.settled);
    free(work.alone);
    free(work.first_waiting);
    free(work.next_waiting);
}
