/* Simulated annealing of a board, in sweeps from the inputs to the outputs. */
#pragma once

#include "engine/phases/mapping/anneal/moves.h"

#define LEAST_AREA_SHARE 0.02
#define GREATEST_AREA_SHARE 0.995

/* What is wanted of a design. Its cost is the log of its delay and of its area, mixed. */
typedef struct {
    double area_share; /* from 0 to 1; with a target it changes, to keep the delay there */
    float target_ps;   /* 0 for none */
} objective;

typedef struct {
    double from, to;  /* a part of the whole cooling, which goes from 0 to 1 */
    uint64_t moves;   /* how many to try in that part */
    uint32_t allowed; /* a mask of move kinds */
    tree_bits *trees; /* NULL if no bits may move */
    cancel_flag cancel;
    double heat; /* 1 for a long cooling, and less for one that has no time to recover */
} anneal_order;

typedef void sweep_visitor(const board *work, double progress, void *context);

/* Calls `visit`, unless it is NULL, with the board timed, before and after each sweep. */
void anneal(board *work, objective *aim, const anneal_order *order, sweep_visitor *visit,
            void *context);
