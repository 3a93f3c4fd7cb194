/* The limits and rounds of both phases as one. They are the same before and after the last sum. */
#include "engine/phases/arrays/site.h"
#include "engine/phases/arrays/table.h"
#include "engine/phases/arrays/witness.h"
#include "engine/phases/gates/extraction.h"
#include "engine/phases/joint/extraction.h"
#include "engine/phases/joint/joint.h"

/* In gates times iterations, as phase 2 counts it: a finished design gets no round beyond this. */
enum { MOST_WORK = 200000 };

/* Phase 1's limits under Table I, but no rule is banned sooner than in its own phase. */
static round_limits limits(const round_context *round) {
    round_context on_gates = as_gates_round(round);
    round_limits words = arrays_policy.limits(round), bits = gates_policy.limits(&on_gates);
    return (round_limits){words.nodes, TABLE_ROUND_ITERATIONS,
                          GREATER(words.matches, bits.matches)};
}

static bool better(const round_context *round, const solution *candidate, const solution *best) {
    round_context on_gates = as_gates_round(round);
    return best->unfinished || candidate->unfinished
               ? arrays_policy.better(round, candidate, best)
               : gates_policy.better(&on_gates, candidate, best);
}

static bool settled(const round_context *round) {
    return !in_paper_and_full(round->rules.settings) && !round->best->unfinished;
}

static bool another_round(const round_context *round, bool improved, const solution *latest,
                          void *next_state, const solution **seed) {
    if (round->best->unfinished)
        return arrays_policy.another_round(round, improved, latest, next_state, seed);
    return improved && in_paper_and_full(round->rules.settings) &&
           (uint64_t)round->best->gates * round->iterations * round->number < MOST_WORK;
}

const phase_policy joint_policy = {
    .limits = limits,
    .extract = joint_extract,
    .better = better,
    .settled = settled,
    .another_round = another_round,
    .witnesses = arrays_witnesses,
};
