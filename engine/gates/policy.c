/* Phase 2's limits and rounds. */
#include "engine/gates/goal.h"
#include "engine/gates/searches.h"
#include "engine/gates/stage.h"
#include "engine/gates/tabulate.h"
#include "engine/rules/phase.h"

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
};

/* How long a stage goes on. Work is counted in gates times iterations. */
typedef struct {
    uint32_t iterations; /* in a round */
    int32_t work;        /* no round begins once this much is spent */
    int32_t trial_work;  /* what rounds in a row that gain nothing may spend, beyond the first */
    int32_t trials;      /* and how many there may be */
} stage_budget;

static stage_budget budget_of(const scene *now) {
    static const stage_budget budgets[] = {
        [STAGE_DELAY] = {4, 60000, 4000, 3},
        [STAGE_AREA] = {2, 80000, 6000, 3},
        [STAGE_RESTYLE] = {1, 12000, 0, 0},
        [STAGE_POLISH] = {3, 12000, 0, 0},
    };
    /* Once a delay target is met, area is all that is left to gain. */
    static const stage_budget area_alone = {2, 120000, 8000, 12};
    if (stage_of(now) == STAGE_AREA && goal_of(now).has_target)
        return area_alone;
    return budgets[stage_of(now)];
}

static bool is_full(const scene *now) {
    return now->settings->ruleset == RULESET_FULL;
}

/* Why rules that do this kind of work have to wait; NULL if they need not. */
static const char *reason_to_wait(const scene *now, work_kind kind) {
    if (!survey_of(now))
        return "the design still has adder cells to open";
    if (stage_of(now) == STAGE_RESTYLE)
        return kind == WORK_ON_STYLE ? NULL : "this round only tries another style of cover";
    bool waits =
        kind == WORK_ON_DELAY && stage_of(now) == STAGE_AREA && now->seed->gates > SMALL_GATES;
    return waits ? "this round is spent on area" : NULL;
}

const gate_survey *survey_for(const scene *now, proposals *offers, work_kind kind) {
    const char *reason = reason_to_wait(now, kind);
    if (reason && now->roots.count)
        proposal_reject(offers, egraph_find(now->graph, array_last(&now->roots)), reason);
    return reason ? NULL : survey_of(now);
}

static bool may_have_cells(const scene *now) {
    return now->round == 1 || now->seed->unfinished;
}

static round_limits limits(const scene *now) {
    uint32_t gates = now->seed->gates;
    uint32_t nodes = SPARE_NODES + NODES_PER_GATE * gates, matches = MATCHES_PER_GATE * gates;
    if (!is_full(now))
        return (round_limits){nodes + PAPER_NODES, PAPER_ITERATIONS,
                              GREATER(may_have_cells(now) ? matches : 0, (uint32_t)PAPER_MATCHES)};
    bool may_collapse =
        now->target->input_count <= TABLE_INPUTS && goal_of(now).gate_limit == UINT32_MAX;
    return (round_limits){nodes + (may_collapse ? COVER_NODES : 0), budget_of(now).iterations,
                          SPARE_MATCHES + matches};
}

static bool meets_target(const scene *now) {
    return solution_delay(now->best) <= goal_of(now).target;
}

static bool began_with_cells(const scene *now) {
    id_span classes = egraph_classes(now->graph);
    for (uint32_t i = 0; may_have_cells(now) && i < classes.count; i++)
        if (is_cell(egraph_symbol(now->graph, classes.items[i])))
            return true;
    return false;
}

/* In a large design, two sweeps that gain nothing make a third not worth its time. */
static bool needs_no_more_speed(const scene *now) {
    if (now->seed->gates <= SMALL_GATES)
        return false;
    return (goal_of(now).has_target && meets_target(now)) ||
           (now->seed->gates > LARGE_GATES && now->round_iteration >= 2 &&
            selection_delay(&survey_of(now)->fastest) == solution_delay(now->seed));
}

/* A classic architecture is only to be turned into gates. The full rules start afresh from those
 * gates, so that area recovery has them to fall back on. */
static bool settled(const scene *now) {
    if (!survey_of(now) || now->settings->ruleset == RULESET_PAPER)
        return false;
    return !is_full(now) || began_with_cells(now) ||
           (stage_of(now) == STAGE_DELAY && needs_no_more_speed(now));
}

/* Whether the round gained enough of what its stage is for. */
static bool has_gained(const scene *now) {
    enum { WORTHWHILE_SHARE = 400 };
    if (stage_of(now) == STAGE_AREA)
        return now->best->gates + now->best->gates / WORTHWHILE_SHARE < now->seed->gates;
    /* A term file's seed has no delays to compare with. */
    delay before = solution_delay(now->seed);
    return !before || solution_delay(now->best) < before;
}

static bool begin_stage(phase_notes *notes, stage next) {
    *notes = (phase_notes){.values = {[NOTE_STAGE] = (int32_t)next}};
    return true;
}

static bool another_style(const scene *now, phase_notes *notes) {
    bool is_polished = stage_of(now) == STAGE_POLISH;
    notes->values[NOTE_STAGE] = is_polished ? STAGE_RESTYLE : STAGE_POLISH;
    notes->values[NOTE_STYLES] += is_polished;
    return !is_polished || (notes->values[NOTE_STYLES] < STYLE_LIMIT &&
                            notes->values[NOTE_STAGE_WORK] < budget_of(now).work);
}

static bool next_stage(const scene *now, phase_notes *notes) {
    if (stage_of(now) == STAGE_DELAY)
        return begin_stage(notes, STAGE_AREA);
    return xor_is_slow(now) && now->target->input_count <= TABLE_INPUTS &&
           begin_stage(notes, STAGE_RESTYLE);
}

static bool another_round(const scene *now, bool improved, const solution *latest,
                          phase_notes *notes, const solution **seed) {
    if (now->best->unfinished)
        return improved;
    if (began_with_cells(now) && is_full(now) && !meets_target(now))
        return true;
    int32_t work = (int32_t)LESSER((uint64_t)latest->gates * now->round_iteration, 1U << 24);
    notes->values[NOTE_STAGE_WORK] += work;
    if (!is_full(now))
        return improved && now->settings->ruleset == RULESET_PAPER &&
               notes->values[NOTE_STAGE_WORK] < PAPER_WORK;
    /* A design as good as the best is a better seed, as it shows the rules something new. */
    if (stage_of(now) >= STAGE_RESTYLE ||
        (solution_delay(latest) <= GREATER(solution_delay(now->best), goal_of(now).target) &&
         latest->gates <= now->best->gates))
        *seed = latest;
    if (stage_of(now) >= STAGE_RESTYLE)
        return another_style(now, notes);
    stage_budget budget = budget_of(now);
    int32_t idle = improved && has_gained(now) ? 0 : notes->values[NOTE_IDLE_ROUNDS] + 1;
    notes->values[NOTE_IDLE_ROUNDS] = idle;
    bool goes_on = notes->values[NOTE_STAGE_WORK] < budget.work && idle < budget.trials &&
                   idle * work <= budget.trial_work &&
                   !(stage_of(now) == STAGE_DELAY && meets_target(now));
    return goes_on || next_stage(now, notes);
}

const phase_policy gates_policy = {.limits = limits,
                                   .extract = survey_extract,
                                   .better = goal_prefers,
                                   .settled = settled,
                                   .another_round = another_round};
