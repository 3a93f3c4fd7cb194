/* Runs an exploration to the end of phase 1. */
#pragma once

#include "tests/support/testing.h"

#include "engine/logic/terms/compare.h"
#include "tests/support/rewriting.h"

/* Returns the phase's best design, which may be unfinished but must be right. */
static inline const solution *finish_phase_one(exploration *run) {
    while (!exploration_is_over(run) && (exploration_now(run)->phase != PHASE_ARRAYS ||
                                         exploration_next_action(run) != NEXT_PHASE))
        rewriting_step(run, 1);
    const moment *last = exploration_now(run);
    assert_int_equal(last->phase, PHASE_ARRAYS);
    failure error = {0};
    bool exhaustive = run->target->input_count <= EXHAUSTIVE_SIGNATURE_INPUTS;
    require_success(
        words_match_specification(run->target, &last->best.words, exhaustive, NULL, &error), error);
    return &last->best;
}

static inline exploration *begin_under(const char *source, const char *ruleset) {
    exploration *run = rewriting_begin(source, "", false);
    rewriting_set(run, "ruleset", ruleset);
    return run;
}

static inline void switch_off(exploration *run, const char *name) {
    rewriting_rule(run, name)->user_switch = RULE_SWITCHED_OFF;
}

static inline uint64_t times_fired(const exploration *run, const char *name) {
    return exploration_total_tally(run, rewriting_rule(run, name)->action.id).fired;
}
