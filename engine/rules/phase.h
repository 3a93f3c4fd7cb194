/* What a phase adds to the stepper: its cost model, its limits, and when it is over. Each function
 * depends on nothing but its arguments, so that a replay repeats it. */
#ifndef ENGINE_RULES_PHASE_H
#define ENGINE_RULES_PHASE_H

#include "engine/rules/scene.h"

typedef struct {
    uint32_t nodes, iterations, matches; /* 0 for no limit */
} round_limits;

typedef struct {
    /* The round's limits where the options say `auto`. The same all through a round. */
    round_limits (*limits)(const scene *now);

    /* Fills a zeroed extraction, after the graph is initialised and after each iteration. */
    void (*extract)(const scene *now, extraction *out);

    /* Whether `candidate` should replace `best`. */
    bool (*better)(const scene *now, const solution *candidate, const solution *best);

    /* Optional: whether the round has nothing more to gain, though the graph could still grow. */
    bool (*settled)(const scene *now);

    /* Optional: whether the phase goes on after a round; by default it does if `improved`. It may
     * change `notes`, and `*seed` from the best design to `latest`, the round's last extraction. */
    bool (*another_round)(const scene *now, bool improved, const solution *latest,
                          phase_notes *notes, const solution **seed);

    /* Optional: appends terms that help the checker to prove `now->chosen`, such as the two rows
     * that each final adder took. Called when that design becomes the best. */
    void (*witnesses)(const scene *now, term_store *terms, id_list *out);

    bool single_round; /* without `another_round`: never re-initialise */
} phase_policy;

extern const phase_policy divide_policy; /* the pre-pass: to products of small blocks */
extern const phase_policy arrays_policy; /* phase 1: to rows of bits */
extern const phase_policy gates_policy;  /* phase 2: to gates */

#endif
