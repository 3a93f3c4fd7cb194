/* Knuth's generalisation of Dijkstra's algorithm: classes are settled in order of cost, and a node
 * is costed once, when its last child is settled. That stays right for costs such as (delay, size),
 * where a better child can make a worse parent. */
#include "engine/egraph/extract.h"

#include "engine/egraph/graph.h"

enum {
    BUCKET_COUNT = 65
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
    bool *settled;
    /* Each node waits in the list of one child that is not settled. */
    node_id *first_waiting, *next_waiting;
    /* A radix heap: a candidate's bucket is the highest bit in which its cost differs from `floor`.
     */
    bucket buckets[BUCKET_COUNT];
    uint64_t floor;
} extractor;

HOT bool is_settled(const extractor *work, class_id owner) {
    return work->settled[owner];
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
        enqueue(work, (candidate){cost, owner});
    } else if (cost == work->costs[owner] && cost != NO_COST && node < work->picks[owner]) {
        work->picks[owner] = node;
    }
}

static void settle(extractor *work, class_id owner) {
    if (is_settled(work, owner))
        return;
    work->settled[owner] = true;
    for (node_id node = work->first_waiting[owner], next; node != NO_ID; node = next) {
        next = work->next_waiting[node];
        consider(work, node);
    }
}

void egraph_extract(const egraph *graph, node_cost cost, void *context, node_id *picks,
                    uint64_t *costs) {
    uint32_t limit = egraph_id_limit(graph);
    extractor work = {
        .graph = graph,
        .cost = cost,
        .context = context,
        .picks = picks,
        .costs = costs,
        .settled = allocate(limit, sizeof *work.settled),
        .first_waiting = reallocate(NULL, limit, sizeof *work.first_waiting),
        .next_waiting = reallocate(NULL, limit, sizeof *work.next_waiting),
    };
    for (node_id node = 0; node < limit; node++) {
        picks[node] = work.first_waiting[node] = NO_ID;
        costs[node] = NO_COST;
    }
    for (node_id node = 0; node < limit; node++)
        if (!(graph->store.nodes.items[node].head & HEAD_DEAD))
            consider(&work, node);
    while (raise_floor(&work))
        settle(&work, array_pop(&work.buckets[0]).owner);
    for (int level = 0; level < BUCKET_COUNT; level++)
        array_free(&work.buckets[level]);
    free(work.settled);
    free(work.first_waiting);
    free(work.next_waiting);
}
