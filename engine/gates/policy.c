/* Phase 2's limits and rounds. */
#include "engine/gates/goal.h"
#include "engine/gates/survey.h"
#include "engine/rules/phase.h"

enum {
    NODES_PER_GATE = 8, /* opening a full adder in every order takes 17 nodes for 5 gates */
    SPARE_NODES = 8000,
};

static round_limits limits(const scene *now) {
    uint32_t cell_matches = now->seed->unfinished ? 6 * now->seed->gates : 0;
    return (round_limits){.nodes = SPARE_NODES + NODES_PER_GATE * now->seed->gates,
                          .iterations = 12,
                          .matches = GREATER(cell_matches, 1000U)};
}

const phase_policy gates_policy = {
    .limits = limits, .extract = survey_extract, .better = goal_prefers};
