/* The depth of each output bit of the best design: now, one step ago and at the start.
 */
#pragma once

#include "views/common/state.h"

typedef struct {
    depth_profile now, before, start;
    bool is_estimate; /* some bit is still an unreduced sum */
    bool in_ps;       /* of cells, since the first design in them; and else in gates */
} depth_trend;

/* Belongs to the state's cache. NULL in plain mode, which extracts no design. */
const depth_trend *depth_trend_of(exploration *run, view_state *state);
