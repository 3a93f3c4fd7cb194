/* The least depth of functions of up to six variables that arrive together, by meeting in the
 * middle. The search is complete to depth 3; at depth 4 it is bounded, and may miss a circuit. */
#pragma once

#include "engine/logic/cells/truth.h"
#include "engine/phases/gates/pin.h"

enum { SHALLOW_DEPTH_LIMIT = 4 };

typedef struct shallow_table shallow_table;

/* The exploration's table. */
shallow_table *shallows_of(const rule_context *now);

/* The least depth found, or `limit` + 1 if there is none up to `limit`. */
uint32_t shallow_depth(shallow_table *table, truth function, uint32_t limit, cancel_flag cancel);

/* Whether a search several times as long finds a circuit within SHALLOW_DEPTH_LIMIT. */
bool shallow_fits_at_length(shallow_table *table, truth function, cancel_flag cancel);

/* Drafts a function for which a circuit has been found. */
pin shallow_build(shallow_table *table, const pin_builder *builder, truth function,
                  const pin *variables);
