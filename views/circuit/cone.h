/* One output bit of the best design in full: its critical path, and its cone as a tree of cells. */
#ifndef VIEWS_CIRCUIT_CONE_H
#define VIEWS_CIRCUIT_CONE_H

#include "views/circuit/equations.h"

/* Each draws a section, or nothing while the bit is part of a sum. */
void draw_critical_path(canvas *page, const equation_set *set, uint32_t bit);
void draw_cell_tree(canvas *page, const equation_set *set, view_state *state, uint32_t bit);

#endif
