/* What phase 2 is asked for, and how two designs compare under it. */
#pragma once

#include "engine/rules/phase.h"

/* What a round is spent on. */
typedef enum {
    STAGE_DELAY,
    STAGE_AREA,
    /* With a cell library, whose mapping the model only approximates: the outputs are rebuilt in
     * another style, better or not, and the next round polishes that for the least effort. */
    STAGE_RESTYLE,
    STAGE_POLISH,
} stage;

/* What the phase remembers from round to round. */
typedef struct {
    stage stage;
    int32_t idle_rounds;    /* in a row, in this stage */
    int32_t stage_work;     /* gates times iterations */
    int32_t styles;         /* tried so far */
    bool waives_area_limit; /* for `phases=1`, until there is a circuit to measure against */
} gates_state;

typedef struct {
    stage stage;
    uint32_t style; /* of covers */
    uint32_t round; /* which seeds the searches */
    bool has_target;
    delay target;  /* being faster than this gains nothing; 0 without a target */
    delay horizon; /* a bit that can settle by this time is worth speeding up for itself */
    /* So is any that, with what follows it, is later than this. Control logic may lie on one path
     * in several pieces, and one piece that cannot gain must not hold up the others. Else NEVER. */
    delay urgent;
    uint32_t entry_gates, seed_gates;
    bool is_finished;    /* its parts were optimised apart, so only adder cells are to be opened */
    uint32_t gate_limit; /* UINT32_MAX for none */
} goal;

goal goal_of(const round_context *round);

/* By how much the urgent bits are late, all together. */
int64_t goal_excess(const goal *wanted, const solution *found);

/* Orders designs by cells left, gates over the limit, delay beyond the target, that excess, the
 * delays of the bits within the horizon, gates, and last the delays of all bits. */
bool goal_prefers(const round_context *round, const solution *candidate, const solution *other);
