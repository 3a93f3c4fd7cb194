/* Gives whole numbers to unknowns, within bounds and with some differences bounded from below, so
 * that a weighted sum of them is least. This is a minimum cut, of a graph with a node for each step
 * that an unknown can take. */
#pragma once

#include "engine/base/array.h"

typedef struct {
    int32_t least, most;
    uint32_t first_node;
} unknown_range;

typedef struct {
    uint32_t head, next; /* the next that leaves the same node */
    int32_t room;
} flow_edge;

/* Starts zeroed. */
typedef struct {
    ARRAY(unknown_range) unknowns;
    ARRAY(flow_edge) edges; /* each beside its reverse */
    id_list first_edges;    /* by node */
    id_list visits;         /* by node: the last search that came to it */
    uint32_t search;
} closure;

/* Returns its number. `weight` is its factor in the sum. */
uint32_t closure_add(closure *problem, int32_t least, int32_t most, int32_t weight);

/* Requires that `later` is at least `earlier` plus `gap`. That must hold when all are at their
 * least, and when all are at their most. */
void closure_require(closure *problem, uint32_t earlier, uint32_t later, int32_t gap);

/* For each value from `first` to `last`: if `earlier` is at least that, `later` is at least that
 * plus `gap`. This need only hold when all are at their least. */
void closure_require_within(closure *problem, uint32_t earlier, uint32_t later, int32_t gap,
                            int32_t first, int32_t last);

/* May be called again after more has been required, and then goes on from where it was. */
void closure_solve(closure *problem);
int32_t closure_value(const closure *problem, uint32_t unknown);

void closure_free(closure *problem);
