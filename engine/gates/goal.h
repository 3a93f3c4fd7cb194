/* What phase 2 is asked for, and how two designs compare under it. */
#ifndef ENGINE_GATES_GOAL_H
#define ENGINE_GATES_GOAL_H

#include "engine/rules/scene.h"

typedef struct {
    bool has_target;
    delay target;        /* being faster than this gains nothing; 0 without a target */
    delay horizon;       /* a bit that can settle by this time is worth speeding up for itself */
    uint32_t gate_limit; /* UINT32_MAX for none */
} goal;

goal goal_of(const scene *now);

/* Orders designs by cells left, gates over the limit, delay beyond the target, the delays of the
 * bits within the horizon, gates, and last the delays of all bits. */
bool goal_prefers(const scene *now, const solution *candidate, const solution *other);

/* Whether the delay model is a cell library's, in which an XOR costs more than an AND. */
static inline bool xor_is_slow(const scene *now) {
    return now->model->xor_delay > GATE_DELAY;
}

#endif
