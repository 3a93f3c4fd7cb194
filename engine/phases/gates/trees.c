#include "engine/phases/gates/trees.h"

#include "engine/egraph/extract.h"

#include <math.h>

/* From the top bits down, a tree's cost is the number of cells on its worst path, its delay, and
 * its size, in which a gate outweighs any few inverters. */
enum {
    CELL_BITS = 12,
    DELAY_BITS = 29,
    SIZE_BITS = 22,
    GATE_SIZE = 8,
    EFFORT_PER_GATE = 3, /* two operands, and half as much again for the gate itself */
};

static pick unpack(node_id node, uint64_t cost) {
    return (pick){.node = node,
                  .arrival = (delay)(cost >> SIZE_BITS & ((1U << DELAY_BITS) - 1)),
                  .size = (uint32_t)(cost & ((1U << SIZE_BITS) - 1)),
                  .unfinished = (uint32_t)(cost >> (SIZE_BITS + DELAY_BITS))};
}

static uint64_t tree_cost(void *context, symbol label, id_span children, const uint64_t *costs) {
    const graph_view *now = context;
    if (is_arithmetic(label) || cancelled(now->cancel))
        return NO_COST;
    delay operands[OPERAND_LIMIT] = {0};
    uint64_t size = 0, cells = 0;
    EACH(i, children) {
        pick child = unpack(NO_ID, costs[children.items[i]]);
        operands[i] = child.arrival;
        size += child.size;
        cells = GREATER(cells, child.unfinished);
    }
    /* A gate's size may saturate, as its delay already sets it above its operands. */
    if (children.count > 1)
        size = LESSER(size + GATE_SIZE, 1U << (SIZE_BITS - 1));
    cells = LESSER(cells + is_closed(label), (1U << CELL_BITS) - 1);
    uint64_t arrival = (uint64_t)delay_of(now->model, label, operands);
    return (cells << DELAY_BITS | arrival) << SIZE_BITS | (size + (label == OP_NOT));
}

/* Positive doubles are in the order of their bits. Adding to those keeps even an inverter, or an
 * effort that has overflowed, above its operands. */
static uint64_t effort_cost(void *context, symbol label, id_span children, const uint64_t *costs) {
    const graph_view *now = context;
    if ((!is_gate(label) && !is_leaf(label)) || cancelled(now->cancel))
        return NO_COST;
    double operands = !children.count, effort;
    uint64_t cost, greatest = 0;
    EACH(i, children) {
        memcpy(&effort, &costs[children.items[i]], sizeof effort);
        operands += effort / children.count;
        greatest = GREATER(greatest, costs[children.items[i]]);
    }
    delay latency = delay_of(now->model, label, (const delay[]){0, 0});
    effort = fmin(operands * pow(EFFORT_PER_GATE, (double)latency / GATE_DELAY), 1e300);
    memcpy(&cost, &effort, sizeof cost);
    return GREATER(cost, greatest + 1);
}

static void pick_by(const graph_view *now, node_cost cost, extraction *out) {
    uint32_t limit = egraph_id_limit(now->graph);
    node_id *nodes = allocate(limit, sizeof *nodes);
    uint64_t *costs = allocate(limit, sizeof *costs);
    graph_view context = *now;
    egraph_extract(now->graph, cost, &context, nodes, costs);
    array_resize(&out->picks, limit);
    EACH(owner, out->picks)
        out->picks.items[owner] = (pick){.node = NO_ID, .arrival = NEVER, .unfinished = 1};
    id_span classes = egraph_classes(now->graph);
    EACH(i, classes) {
        class_id owner = classes.items[i];
        if (nodes[owner] != NO_ID) {
            out->picks.items[owner] = unpack(nodes[owner], cost == tree_cost ? costs[owner] : 0);
            out->picks.items[owner].size /= GATE_SIZE;
        }
    }
    free(nodes);
    free(costs);
}

void trees_pick_fastest(const graph_view *now, extraction *out) {
    pick_by(now, tree_cost, out);
}

void trees_pick_least_effort(const graph_view *now, extraction *out) {
    pick_by(now, effort_cost, out);
}
