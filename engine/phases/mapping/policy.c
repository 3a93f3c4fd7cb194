/* Phase 3's rounds. Each is a few steps of one long search, whose place the netlist keeps. */
#include "engine/phases/mapping/goal.h"
#include "engine/phases/mapping/mapping.h"
#include "engine/phases/mapping/search.h"
#include "engine/rules/libraries.h"

/* The graph grows by about one design with each step. */
enum { ROUND_STEPS = 4, MOST_STEPS = 1 << 30 };

static bool is_wanted(memo *known, const design *target, const options *settings) {
    (void)known;
    (void)target;
    return settings->map;
}

static round_limits limits(const round_context *round) {
    (void)round;
    return (round_limits){0, ROUND_STEPS, 0};
}

static bool better(const round_context *round, const solution *candidate, const solution *best) {
    if (!candidate->cells || !best->cells)
        return candidate->cells;
    /* Among the starts, the extraction has chosen already. */
    const mapped_lineage *lineage = &candidate->cells->lineage;
    return lineage->conditions != best->cells->lineage.conditions ||
           (lineage->steps <= lineage->start_steps &&
            lineage->steps > best->cells->lineage.steps) ||
           figures_prefer(round->rules.settings, candidate->cells->figures, best->cells->figures);
}

static step_plan step_after(const round_context *round, const mapped_netlist *cells,
                            uint32_t steps) {
    return schedule_step(round->rules.settings, round->entry_gates, cells->lineage.start_steps,
                         steps);
}

static bool settled(const round_context *round) {
    const mapped_netlist *cells = round->rules.view.chosen->cells;
    return !cells || step_after(round, cells, cells->lineage.steps - 1).ends_stage;
}

static bool another_round(const round_context *round, bool improved, const solution *latest,
                          void *next_state, const solution **seed) {
    (void)improved;
    if (!latest->cells ||
        latest->cells->lineage.conditions != mapping_conditions(round->rules.settings))
        return false;
    step_plan next = step_after(round, latest->cells, latest->cells->lineage.steps);
    ((mapping_state *)next_state)->steps = (int32_t)latest->cells->lineage.steps;
    if (next.stage != STAGE_COOL || next.index)
        *seed = latest;
    return next.stage != STAGE_OVER;
}

static const state_field state_fields[] = {{offsetof(mapping_state, steps), MOST_STEPS}};

const phase_policy mapping_policy = {
    .state_size = sizeof(mapping_state),
    .state_fields = state_fields,
    .state_field_count = COUNT_OF(state_fields),
    .is_wanted = is_wanted,
    .accepts = mapping_accepts,
    .limits = limits,
    .search = mapping_search,
    .free_findings = findings_free,
    .extract = mapping_extract,
    .better = better,
    .settled = settled,
    .another_round = another_round,
};
