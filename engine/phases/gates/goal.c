#include "engine/phases/gates/goal.h"

/* A cone this shallow has at most 15 gates. */
enum { CHEAP_DEPTH = 4 };

static delay horizon_of(const round_context *round) {
    const options *settings = round->rules.settings;
    if (settings->delay_target != OPTION_NONE || xor_is_slower(round->rules.view.model) ||
        round->rules.view.target->outside.deadlines.count)
        return 0;
    if (settings->ruleset != RULESET_FULL || settings->area_limit == OPTION_NONE)
        return NEVER;
    return CHEAP_DEPTH * GATE_DELAY;
}

static delay urgent_of(const surroundings *outside) {
    delay longest = 0;
    EACH(bit, outside->deadlines)
        longest = GREATER(longest, outside->deadlines.items[bit] + output_tail(outside, bit));
    return outside->deadlines.count ? longest / (2 * GATE_DELAY) * GATE_DELAY : NEVER;
}

goal goal_of(const round_context *round) {
    const options *settings = round->rules.settings;
    const gates_state *state = round->state;
    assert(state->stage <= STAGE_POLISH);
    /* The options may have changed since the state was made, to ones that have no such stage. */
    bool has_stage = settings->ruleset == RULESET_FULL &&
                     (state->stage <= STAGE_AREA || xor_is_slower(round->rules.view.model));
    goal wanted = {.stage = has_stage ? state->stage : STAGE_DELAY,
                   .style = (uint32_t)state->styles,
                   .round = round->number,
                   .horizon = horizon_of(round),
                   .urgent = urgent_of(&round->rules.view.target->outside),
                   .entry_gates = round->entry_gates,
                   .seed_gates = round->seed->gates,
                   .is_finished = round->rules.lemmas.count && settings->apart != APART_OFF,
                   .gate_limit = UINT32_MAX};
    if (settings->delay_target != OPTION_NONE) {
        wanted.has_target = true;
        wanted.target = (delay)LESSER((int64_t)settings->delay_target * GATE_DELAY, NEVER);
    }
    if (settings->area_limit != OPTION_NONE && !state->waives_area_limit) {
        uint64_t limit = (uint64_t)round->entry_gates * (uint64_t)settings->area_limit / 100;
        wanted.gate_limit = (uint32_t)LESSER(limit, UINT32_MAX);
    }
    return wanted;
}

typedef struct {
    int64_t keys[7];
} ranking;

int64_t goal_excess(const goal *wanted, const solution *found) {
    int64_t excess = 0;
    EACH(bit, found->delays)
        excess += GREATER(found->delays.items[bit] - wanted->urgent, 0);
    return excess;
}

static ranking ranking_of(const goal *wanted, const solution *found) {
    int64_t cheap_delays = 0;
    EACH(bit, found->delays)
        cheap_delays += LESSER(found->delays.items[bit], wanted->horizon + 1);
    delay latest = solution_delay(found);
    return (ranking){{(int64_t)found->unfinished, GREATER(found->gates, wanted->gate_limit),
                      GREATER(latest, wanted->target), goal_excess(wanted, found),
                      wanted->horizon ? cheap_delays : 0, found->gates,
                      solution_total_delay(found)}};
}

bool goal_prefers(const round_context *round, const solution *candidate, const solution *other) {
    goal wanted = goal_of(round);
    ranking left = ranking_of(&wanted, candidate), right = ranking_of(&wanted, other);
    for (uint32_t key = 0; key < COUNT_OF(left.keys); key++)
        if (left.keys[key] != right.keys[key])
            return left.keys[key] < right.keys[key];
    return false;
}
