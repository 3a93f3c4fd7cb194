/* Which rule a gain in depth is due to, found by undoing the last step's unions in a copy of the
 * e-graph. */
#pragma once

#include "engine/flow/inspect.h"

/* When each output bit could settle at the earliest, under a part of the last step's rewrites. */
typedef struct {
    rule_id rule;  /* NO_ID, with `is_alone`, for none of them */
    bool is_alone; /* only that rule's count; or else all but its */
    delay_list bits;
} hypothesis;

/* Starts zeroed, and lasts as long as the moment is the present. */
typedef struct {
    egraph_image image;
    ARRAY(hypothesis) tried;
} inquest;

void inquest_free(inquest *known);

/* Whether the present moment has gates in a graph that is small enough, with its provenance. */
bool inquest_is_possible(const exploration *run);

/* The first candidate without whose rewrites the bit could not settle as early as it does, or else
 * the first whose rewrites alone would do. NO_ID if there is none, or it could before the step. */
rule_id inquest_cause(inquest *known, const exploration *run, uint32_t bit, id_span candidates);
