/* What a round of phase 2 is spent on. */
#ifndef ENGINE_GATES_STAGE_H
#define ENGINE_GATES_STAGE_H

#include "engine/gates/goal.h"

typedef enum {
    STAGE_DELAY,
    STAGE_AREA,
    /* With a cell library, whose mapping the model only approximates: the outputs are rebuilt in
     * another style, better or not, and the next round polishes that for the least effort. */
    STAGE_RESTYLE,
    STAGE_POLISH,
} stage;

/* What the phase keeps in its notes. */
enum {
    NOTE_STAGE,
    NOTE_IDLE_ROUNDS, /* in a row, in this stage */
    NOTE_STAGE_WORK,  /* gates times iterations */
    NOTE_STYLES,      /* tried so far */
};

/* The options may have changed since the notes were made, to ones that have no such stage. */
static inline stage stage_of(const scene *now) {
    stage noted = (stage)now->notes.values[NOTE_STAGE];
    bool exists =
        now->settings->ruleset == RULESET_FULL && (noted <= STAGE_AREA || xor_is_slow(now));
    return exists ? noted : STAGE_DELAY;
}

#endif
