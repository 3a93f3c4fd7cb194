/* Phase 2's limits and rounds. */
#include "engine/phases/gates/searches.h"
#include "engine/phases/gates/tabulate.h"

enum {
    NODES_PER_GATE = 8, /* opening a full adder in every order takes 17 nodes for 5 gates */
    SPARE_NODES = 8000,
    PAPER_NODES = 8000,
    PAPER_ITERATIONS = 14,
    PAPER_MATCHES = 1000,
    PAPER_WORK = 200000, /* in gates times iterations */
    MATCHES_PER_GATE = 6,
    SPARE_MATCHES = 200,
    COVER_NODES = 30000, /* the covers of a 12-input design */
    SMALL_GATES = 150,   /* up to here every round has time for both delay and area */
    LARGE_GATES = 4000,
    STYLE_LIMIT = 14,
    HASTY_SHARE = 16,
    MOST_COUNTED = 1 << 30, /* in a saved state, so that counting on cannot overflow */
};

/* How long a stage goes on. Work is counted in gates times iterations. */
typedef struct {
    uint32_t iterations; /* in a round */
    int32_t work;        /* no round begins once this much is spent */
    int32_t idle_work;   /* what rounds in a row that gain nothing may spend, beyond the first */
    int32_t idle_rounds; /* and how many there may be */
} stage_budget;

static stage_budget budget_of(const round_context *round) {
    static const stage_budget budgets[] = {
        [STAGE_DELAY] = {4, 60000, 4000, 3},
        [STAGE_AREA] = {2, 80000, 6000, 3},
        [STAGE_RESTYLE] = {1, 12000, 0, 0},
        [STAGE_POLISH] = {3, 12000, 0, 0},
    };
    /* Once a delay target is met, area is all that is left to gain. */
    static const stage_budget area_alone = {2, 120000, 8000, 12};
    if (goal_of(round).stage == STAGE_AREA && goal_of(round).has_target)
        return area_alone;
    stage_budget budget = budgets[goal_of(round).stage];
    /* Phase 3 is to follow, and is wanted soon. */
    if (round->rules.settings->map && round->rules.settings->effort == EFFORT_LOW)
        budget = (stage_budget){budget.iterations, budget.work / HASTY_SHARE, 0, 0};
    return budget;
}

static bool is_full(const round_context *round) {
    return round->rules.settings->ruleset == RULESET_FULL;
}

/* Why rules that do this kind of work have to wait; NULL if they need not. */
static const char *reason_to_wait(const gate_extraction *extracted, work_kind kind) {
    if (!extracted)
        return "the design still has adder cells to open";
    goal wanted = extracted->wanted;
    if (wanted.is_finished)
        return "the parts of this design were optimised apart; 'set apart off' rewrites it as one";
    if (wanted.stage == STAGE_RESTYLE)
        return kind == WORK_ON_STYLE ? NULL : "this round only tries another style of cover";
    bool waits =
        kind == WORK_ON_DELAY && wanted.stage == STAGE_AREA && wanted.seed_gates > SMALL_GATES;
    return waits ? "this round is spent on area" : NULL;
}

const gate_extraction *gate_extraction_for(const rule_context *now, proposals *offers,
                                           work_kind kind) {
    const graph_view *view = &now->view;
    const char *reason = reason_to_wait(gate_extraction_of(view), kind);
    if (reason && view->roots.count)
        proposal_reject(offers, egraph_find(view->graph, array_last(&view->roots)), reason);
    return reason ? NULL : gate_extraction_of(view);
}

static bool may_have_cells(const round_context *round) {
    return round->number == 1 || round->seed->unfinished;
}

static round_limits limits(const round_context *round) {
    uint32_t gates = round->seed->gates;
    uint32_t nodes = SPARE_NODES + NODES_PER_GATE * gates, matches = MATCHES_PER_GATE * gates;
    if (!is_full(round))
        return (round_limits){
            nodes + PAPER_NODES, PAPER_ITERATIONS,
            GREATER(may_have_cells(round) ? matches : 0, (uint32_t)PAPER_MATCHES)};
    bool may_collapse = round->rules.view.target->input_count <= TABLE_INPUTS &&
                        goal_of(round).gate_limit == UINT32_MAX;
    return (round_limits){nodes + (may_collapse ? COVER_NODES : 0), budget_of(round).iterations,
                          SPARE_MATCHES + matches};
}

static bool meets_target(const round_context *round) {
    return solution_delay(round->best) <= goal_of(round).target;
}

static bool began_with_cells(const round_context *round) {
    id_span classes = egraph_classes(round->rules.view.graph);
    for (uint32_t i = 0; may_have_cells(round) && i < classes.count; i++)
        if (is_closed(egraph_symbol(round->rules.view.graph, classes.items[i])))
            return true;
    return false;
}

/* In a large design, two sweeps that gain nothing make a third not worth its time. */
static bool needs_no_more_speed(const round_context *round) {
    assert(gate_extraction_of(&round->rules.view));
    goal wanted = goal_of(round);
    if (round->seed->gates <= SMALL_GATES || goal_excess(&wanted, round->best))
        return false;
    return (goal_of(round).has_target && meets_target(round)) ||
           (round->seed->gates > LARGE_GATES && round->iterations >= 2 &&
            selection_delay(&gate_extraction_of(&round->rules.view)->fastest) ==
                solution_delay(round->seed));
}

/* A classic architecture is only to be turned into gates. The full rules start afresh from those
 * gates, so that area recovery has them to fall back on. */
static bool settled(const round_context *round) {
    if (goal_of(round).is_finished)
        return gate_extraction_of(&round->rules.view);
    if (!gate_extraction_of(&round->rules.view) || round->rules.settings->ruleset == RULESET_PAPER)
        return false;
    return !is_full(round) || began_with_cells(round) ||
           (goal_of(round).stage == STAGE_DELAY && needs_no_more_speed(round));
}

/* Whether the round gained enough of what its stage is for. */
static bool has_gained(const round_context *round) {
    enum { WORTHWHILE_SHARE = 400 };
    if (goal_of(round).stage == STAGE_AREA)
        return round->best->gates + round->best->gates / WORTHWHILE_SHARE < round->seed->gates;
    /* A term file's seed has no delays to compare with. */
    delay before = solution_delay(round->seed);
    goal wanted = goal_of(round);
    return !before || solution_delay(round->best) < before ||
           goal_excess(&wanted, round->best) < goal_excess(&wanted, round->seed);
}

static bool begin_stage(gates_state *next, stage begun) {
    *next = (gates_state){.stage = begun};
    return true;
}

static bool another_style(const round_context *round, gates_state *next) {
    bool is_polished = goal_of(round).stage == STAGE_POLISH;
    next->stage = is_polished ? STAGE_RESTYLE : STAGE_POLISH;
    next->styles += is_polished;
    return !is_polished || (next->styles < STYLE_LIMIT && next->stage_work < budget_of(round).work);
}

static bool next_stage(const round_context *round, gates_state *next) {
    if (goal_of(round).stage == STAGE_DELAY)
        return begin_stage(next, STAGE_AREA);
    return xor_is_slower(round->rules.view.model) &&
           round->rules.view.target->input_count <= TABLE_INPUTS &&
           begin_stage(next, STAGE_RESTYLE);
}

static bool another_round(const round_context *round, bool improved, const solution *latest,
                          void *next_state, const solution **seed) {
    gates_state *next = next_state;
    if (round->best->unfinished)
        return improved;
    if (goal_of(round).is_finished)
        return false;
    if (began_with_cells(round) && is_full(round) && !meets_target(round))
        return true;
    int32_t work = (int32_t)LESSER((uint64_t)latest->gates * round->iterations, 1U << 24);
    next->stage_work += work;
    if (!is_full(round))
        return improved && round->rules.settings->ruleset == RULESET_PAPER &&
               next->stage_work < PAPER_WORK;
    /* Only the cell library can judge a style, so the next round goes on with it, best or not. */
    if (goal_of(round).stage >= STAGE_RESTYLE) {
        *seed = latest;
        return another_style(round, next);
    }
    stage_budget budget = budget_of(round);
    int32_t idle = improved && has_gained(round) ? 0 : next->idle_rounds + 1;
    next->idle_rounds = idle;
    bool goes_on = next->stage_work < budget.work && idle < budget.idle_rounds &&
                   idle * work <= budget.idle_work &&
                   !(goal_of(round).stage == STAGE_DELAY && meets_target(round));
    return goes_on || next_stage(round, next);
}

static design_promise promise(const void *state) {
    stage spent_on = ((const gates_state *)state)->stage;
    return spent_on == STAGE_POLISH    ? PROMISE_POLISHED
           : spent_on == STAGE_RESTYLE ? PROMISE_DRAFT
                                       : PROMISE_MILESTONE;
}

static const state_field state_fields[] = {{offsetof(gates_state, stage), STAGE_POLISH},
                                           {offsetof(gates_state, idle_rounds), MOST_COUNTED},
                                           {offsetof(gates_state, stage_work), MOST_COUNTED},
                                           {offsetof(gates_state, styles), MOST_COUNTED}};

const phase_policy gates_policy = {.state_size = sizeof(gates_state),
                                   .state_fields = state_fields,
                                   .state_field_count = COUNT_OF(state_fields),
                                   .limits = limits,
                                   .extract = gates_extract,
                                   .free_details = gate_extraction_free,
                                   .better = goal_prefers,
                                   .settled = settled,
                                   .another_round = another_round,
                                   .promise = promise};
