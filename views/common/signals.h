/* What the views show beside a term: when it settles, its class, its value and its name. */
#pragma once

#include "views/common/figures.h"
#include "views/common/state.h"

/* Starts zeroed. Fill `cone` from the design's store, then measure; it must not move afterwards. */
typedef struct {
    term_cone cone;
    delay *arrivals; /* by position in the cone, as are `owners` */
    class_id *owners;
    signal_stage *stages; /* likewise, or NULL without a pipeline */
    simulation values;
    bool has_values;
} signal_table;

/* Values come from the inputs that `eval` gave to `state`, which may be NULL. */
void signals_measure(signal_table *signals, const exploration *run, const delay_model *model,
                     const view_state *state);
void signals_free(signal_table *signals);

delay signal_arrival(const signal_table *signals, term_id term);
/* Its class in the present graph, or NO_ID. */
class_id signal_owner(const signal_table *signals, term_id term);
/* Where in the pipeline it is made; the cycle is 0 if that is not known. */
signal_stage signal_stage_of(const signal_table *signals, term_id term);
/* 0 or 1 for a bit, or -1 without `eval`. */
int signal_value(const signal_table *signals, term_id term);

enum {
    SAMPLE_LANES = 16,
    SAMPLED_IN_FULL = 10, /* inputs, whose every value fits into those lanes */
};

/* Enough fixed samples to tell bits apart, and all inputs if there are few. The caller frees them.
 */
uint64_t *sample_inputs(const design *target);
/* Runs a cone on those. */
simulation sample_cone(const design *target, const term_cone *cone);

/* The name of a constant, an input, a product of two inputs or the inverse of one of those: `1`,
 * `p2`, `p2q1`, `~p2q1`. Empty for any other term. */
caption plain_name(const design *target, term_id term);
