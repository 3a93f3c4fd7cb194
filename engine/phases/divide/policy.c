/* The pre-pass's cost model: the fewer and the smaller the products that are left, the better; and
 * then the lower the terms, which a lifted sum is.*/
#include "engine/egraph/extract.h"
#include "engine/phases/divide/apart.h"
#include "engine/phases/divide/divide.h"

/* A cost is the weight of the products left, above the term's height. */
enum { HEIGHT_BITS = 20, CELL_HEIGHT = 8 };

/* What makes a design large. Below that, gates on both sides of a word are better rewritten
 * together. */
enum {
    MANY_BYSTANDERS = 50,
    MANY_CONTROL_GATES = 1000,
    MANY_PARTS = 4,
    MANY_INPUTS = 64,
    FEW_INPUTS = 24
};

static bool is_large(const design_parts *parts, const design *target) {
    return target->input_count > FEW_INPUTS &&
           (parts->control.bystanders >= MANY_BYSTANDERS ||
            parts->control.gates >= MANY_CONTROL_GATES ||
            (parts->items.count >= MANY_PARTS && target->input_count > MANY_INPUTS));
}

static prepass_job choose_job(memo *known, const design *target, const options *settings) {
    const design_parts *parts = parts_of(known, target);
    bool may_part = parts->items.count && !target->outside.is_part;
    if (may_part && settings->apart == APART_ON)
        return JOB_APART;
    if (divide_is_wanted(target, settings))
        return JOB_DIVIDE;
    if (!target->outside.is_part && lift_is_wanted(target, settings))
        return JOB_LIFT;
    return may_part && settings->apart == APART_AUTO && in_full_only(settings) &&
                   is_large(parts, target)
               ? JOB_APART
               : JOB_NONE;
}

prepass_job prepass_job_of(memo *known, const design *target, const options *settings) {
    memo_key key = {"pre-pass", (uint64_t)(uint32_t)settings->divide_width << 32 |
                                    (uint32_t)(settings->ruleset << 3 | settings->apart)};
    const prepass_job *job = memo_find(known, key);
    if (job)
        return *job;
    prepass_job chosen = choose_job(known, target, settings);
    memo_keep(known, key, duplicate(&chosen, 1, sizeof chosen), free);
    return chosen;
}

/* Once a part has its gates, the design stays apart whatever the options become. */
static bool is_apart(const round_context *round) {
    return round->rules.lemmas.count || prepass_does(&round->rules, JOB_APART);
}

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
    height += is_closed(label) ? CELL_HEIGHT : 0;
    if (label == OP_MULTIPLY) {
        /* Squared, so that four quarters weigh less than the whole. */
        uint64_t area = (uint64_t)range_width(analysis_range(facts, children.items[0])) *
                        range_width(analysis_range(facts, children.items[1]));
        weight += area * area;
    }
    return (LESSER(weight, NO_COST >> (HEIGHT_BITS + 1)) << HEIGHT_BITS) + height + 1;
}

static void extract(const round_context *round, extraction *out) {
    if (is_apart(round)) {
        apart_extract(round, out);
        return;
    }
    const graph_view *view = &round->rules.view;
    round->estimate_as_next_phase(round, out);
    node_id *nodes = allocate(out->picks.count, sizeof *nodes);
    uint64_t *costs = allocate(out->picks.count, sizeof *costs);
    egraph_extract(view->graph, cost_of, (void *)view->facts, nodes, costs);
    id_span classes = egraph_classes(view->graph);
    EACH(i, classes)
        out->picks.items[classes.items[i]].node = nodes[classes.items[i]];
    out->unfinished = 1; /* phase 1 has the sums to remove */
    EACH(i, view->roots)
        out->unfinished += weight_of(costs[view->roots.items[i]]);
    if (!prepass_does(&round->rules, JOB_DIVIDE))
        EACH(i, view->roots)
            out->unfinished += is_gate(
                egraph_symbol(view->graph, nodes[egraph_find(view->graph, view->roots.items[i])]));
    free(nodes);
    free(costs);
}

static round_limits limits(const round_context *round) {
    return (round_limits){.iterations = is_apart(round) ? 0 : 16};
}

static bool better(const round_context *round, const solution *candidate, const solution *best) {
    (void)round;
    return candidate->unfinished < best->unfinished;
}

static bool settled(const round_context *round) {
    return round->rules.view.chosen->unfinished == 1;
}

static bool is_wanted(memo *known, const design *target, const options *settings) {
    return prepass_job_of(known, target, settings) != JOB_NONE;
}

const phase_policy divide_policy = {.is_wanted = is_wanted,
                                    .limits = limits,
                                    .search = apart_search,
                                    .free_findings = apart_findings_free,
                                    .extract = extract,
                                    .free_details = apart_details_free,
                                    .better = better,
                                    .settled = settled,
                                    .witnesses = apart_lemmas};
