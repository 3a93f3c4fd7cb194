/* Phase 2's limits and rounds. */
#include "engine/gates/goal.h"
#include "engine/gates/searches.h"
#include "engine/rules/phase.h"

enum {
    NODES_PER_GATE = 8, /* opening a full adder in every order takes 17 nodes for 5 gates */
    SPARE_NODES = 8000,
};

/* What the phase keeps in its notes. */
enum {
    NOTE_STAGE,
    NOTE_IDLE_ROUNDS, /* in a row, in this stage */
    NOTE_WORK,        /* gates times iterations, in thousands */
};

typedef enum {
    STAGE_DELAY,
    STAGE_AREA
} stage;

static bool is_full(const scene *now) {
    return now->settings->ruleset == RULESET_FULL;
}

/* A small design has the time for both kinds of work in every round. */
static bool does(const scene *now, work_kind kind) {
    bool on_area = now->notes.values[NOTE_STAGE] == STAGE_AREA;
    return kind == WORK_ON_EITHER || now->seed->gates <= 150 || on_area == (kind == WORK_ON_AREA);
}

const gate_survey *survey_for(const scene *now, proposals *offers, work_kind kind) {
    const gate_survey *survey = survey_of(now);
    if (survey && does(now, kind))
        return survey;
    const char *reason = !survey                ? "the design still has adder cells to open"
                         : kind == WORK_ON_AREA ? "this round is spent on delay; area comes later"
                                                : "this round is spent on area";
    if (now->roots.count)
        proposal_reject(offers, egraph_find(now->graph, array_last(&now->roots)), reason);
    return NULL;
}

static round_limits limits(const scene *now) {
    uint32_t gates = now->seed->gates;
    round_limits usual = {.nodes = SPARE_NODES + NODES_PER_GATE * gates,
                          .iterations = 12,
                          .matches = GREATER(now->seed->unfinished ? 6 * gates : 0, 1000U)};
    if (is_full(now)) {
        usual.nodes = 2000 + 16 * gates;
        usual.iterations = (uint32_t)(now->notes.values[NOTE_STAGE] == STAGE_AREA ? 2 : 4) +
                           (now->seed->unfinished != 0);
        usual.matches = 200 + 6 * gates;
    }
    return usual;
}

static bool another_round(const scene *now, bool improved, const solution *latest,
                          phase_notes *notes, const solution **seed) {
    if (!is_full(now) || now->best->unfinished)
        return improved && now->settings->ruleset <= RULESET_PAPER;
    int32_t *values = notes->values;
    bool on_area = values[NOTE_STAGE] == STAGE_AREA;
    bool gained =
        improved && (on_area ? now->best->gates + now->best->gates / 400 < now->seed->gates
                             : solution_delay(now->best) < solution_delay(now->seed));
    values[NOTE_IDLE_ROUNDS] = gained ? 0 : values[NOTE_IDLE_ROUNDS] + 1;
    if (solution_delay(latest) <= solution_delay(now->best) && latest->gates <= now->best->gates)
        *seed = latest;
    if (values[NOTE_IDLE_ROUNDS] < (on_area ? 2 : 1))
        return true;
    values[NOTE_IDLE_ROUNDS] = 0;
    values[NOTE_STAGE] = STAGE_AREA;
    return !on_area;
}

const phase_policy gates_policy = {.limits = limits,
                                   .extract = survey_extract,
                                   .better = goal_prefers,
                                   .another_round = another_round};
