#include "engine/rules/smallest.h"

#include "engine/egraph/extract.h"

/* A tree can be far larger than its graph. Past the limit, a cost only has to exceed its operands'.
 */
static uint64_t tree_size(void *context, symbol label, id_span children, const uint64_t *costs) {
    (void)context, (void)label;
    uint64_t total = 0, greatest = 0;
    EACH(i, children) {
        total = LESSER(total + costs[children.items[i]], UINT32_MAX);
        greatest = GREATER(greatest, costs[children.items[i]]);
    }
    return GREATER(total, greatest) + 1;
}

extraction smallest_terms(const egraph *graph) {
    uint32_t limit = egraph_id_limit(graph);
    node_id *nodes = allocate(limit, sizeof *nodes);
    uint64_t *costs = allocate(limit, sizeof *costs);
    egraph_extract(graph, tree_size, NULL, nodes, costs);
    extraction smallest = {0};
    array_resize(&smallest.picks, limit);
    EACH(owner, smallest.picks) {
        bool is_class = egraph_find(graph, owner) == owner;
        smallest.picks.items[owner] =
            (pick){is_class ? nodes[owner] : NO_ID,
                   .size = is_class ? (uint32_t)LESSER(costs[owner], UINT32_MAX) : 0};
    }
    free(nodes);
    free(costs);
    return smallest;
}
