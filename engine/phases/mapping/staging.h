/* `latency` and `retime` for a design in cells: it is cut by their delays, and annealed as cut. */
#pragma once

#include "engine/logic/mapped/timer.h"
#include "engine/logic/pipeline/pipeline.h"
#include "engine/rules/options.h"

typedef struct {
    pipeline *cut;         /* in gates, as it was before the annealing */
    mapped_netlist *cells; /* over its ports; NULL if it was not cut from cells */
    delay_list arrivals;   /* of those ports' input bits */
} staged_design;

/* Fills in a zeroed design, which is to be freed either way. Fails if it is interrupted. */
bool cells_stage(staged_design *out, const design *target, const mapped_netlist *cells,
                 const timing_setup *setup, const options *settings, cancel_flag cancel,
                 failure *error);
void staged_design_free(staged_design *gone);
