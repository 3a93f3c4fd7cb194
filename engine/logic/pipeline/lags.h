/* Places registers in a circuit without feedback: at the least delay for a stage, and with the
 * fewest registers for that delay. A gate's *lag* is how many cycles later than before it does its
 * work. */
#pragma once

#include "engine/base/array.h"

/* What a gate or an output reads: an earlier node, through some registers. */
typedef struct {
    uint32_t node;
    int32_t registers;
} tap;

typedef ARRAY(tap) tap_list;

enum { MOST_TAPS = 4 };

typedef struct {
    tap taps[MOST_TAPS];
    uint32_t tap_count; /* 0 for an input, which stays where it is */
    uint32_t delay;     /* of a gate, or until an input arrives */
    bool is_constant;   /* so registers on it are free */
    bool is_stored;     /* a register that stays takes it, as an output */
} lag_node;

typedef struct {
    ARRAY(lag_node) nodes;
    tap_list outputs;       /* which stay where they are too */
    uint32_t launch, setup; /* what a register adds to the path after it, and to that before it */
} lag_graph;

/* Fills in a lag for each node, and returns the delay of the longest stage. */
uint32_t lags_choose(const lag_graph *graph, int32_t *lags);
