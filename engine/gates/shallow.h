/* The least depth of functions of up to six variables that arrive together, by meeting in the
 * middle. The search is complete to depth 3; at depth 4 it is bounded, and may miss a circuit. */
#ifndef ENGINE_GATES_SHALLOW_H
#define ENGINE_GATES_SHALLOW_H

#include "engine/gates/pin.h"
#include "engine/gates/truth.h"

enum { SHALLOW_DEPTH_LIMIT = 4 };

typedef struct shallow_table shallow_table;

shallow_table *shallow_table_create(void);
void shallow_table_free(shallow_table *table);

/* The least depth found, or `limit` + 1 if there is none up to `limit`. */
uint32_t shallow_depth(shallow_table *table, truth function, uint32_t limit, cancel_flag cancel);

/* Whether a search several times as long finds a circuit within SHALLOW_DEPTH_LIMIT. */
bool shallow_fits_at_length(shallow_table *table, truth function, cancel_flag cancel);

/* Drafts a function for which a circuit has been found. */
pin shallow_draw(shallow_table *table, const drawing *sheet, truth function, const pin *variables);

#endif
