/* The pre-pass's cost model: the fewer and the smaller the products that are left, the better; and
 * then the lower the terms, which a lifted sum is.*/
#include "engine/egraph/extract.h"
#include "engine/phases/divide/divide.h"

/* A cost is the weight of the products left, above the term's height. */
enum { HEIGHT_BITS = 20, CELL_HEIGHT = 8 };

static uint64_t weight_of(uint64_t cost) {
    return cost >> HEIGHT_BITS;
}

static uint64_t cost_of(void *context, symbol label, id_span children, const uint64_t *costs) {
    const analysis *facts = context;
    uint64_t weight = 0, height = 0;
    EACH(i, children) {
        uint64_t cost = costs[children.items[i]];
        weight += weight_of(cost);
        height = GREATER(height, cost & ((1U << HEIGHT_BITS) - 1));
    }
    /* An adder that is recognised but not lifted stays the gates that it was. */
    height += is_cell(label) ? CELL_HEIGHT : 0;
    if (label == OP_MULTIPLY) {
        /* Squared, so that four quarters weigh less than the whole. */
        uint64_t area = (uint64_t)range_width(analysis_range(facts, children.items[0])) *
                        range_width(analysis_range(facts, children.items[1]));
        weight += area * area;
    }
    return (LESSER(weight, NO_COST >> (HEIGHT_BITS + 1)) << HEIGHT_BITS) + height + 1;
}

static void extract(const round_context *round, extraction *out) {
    const graph_view *view = &round->rules.view;
    node_id *nodes = allocate(out->picks.count, sizeof *nodes);
    uint64_t *costs = allocate(out->picks.count, sizeof *costs);
    egraph_extract(view->graph, cost_of, (void *)view->facts, nodes, costs);
    id_span classes = egraph_classes(view->graph);
    EACH(i, classes)
        out->picks.items[classes.items[i]].node = nodes[classes.items[i]];
    out->unfinished = 1; /* phase 1 has the sums to remove */
    EACH(i, view->roots)
        out->unfinished += weight_of(costs[view->roots.items[i]]);
    if (!divide_is_wanted(view->target, round->rules.settings))
        EACH(i, view->roots)
            out->unfinished += is_gate(
                egraph_symbol(view->graph, nodes[egraph_find(view->graph, view->roots.items[i])]));
    free(nodes);
    free(costs);
}

static round_limits limits(const round_context *round) {
    (void)round;
    return (round_limits){.iterations = 16};
}

static bool better(const round_context *round, const solution *candidate, const solution *best) {
    (void)round;
    return candidate->unfinished < best->unfinished;
}

static bool settled(const round_context *round) {
    return round->rules.view.chosen->unfinished == 1;
}

static bool is_wanted(const design *target, const options *settings) {
    return divide_is_wanted(target, settings) || lift_is_wanted(target, settings);
}

const phase_policy divide_policy = {.is_wanted = is_wanted,
                                    .limits = limits,
                                    .extract = extract,
                                    .better = better,
                                    .settled = settled};
