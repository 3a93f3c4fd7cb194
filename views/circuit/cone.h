/* The cone of one output bit, as a tree of adder cells and gates. */
#pragma once

#include "views/circuit/equations.h"

/* Draws a section, or nothing while the bit is part of a sum. */
void draw_cell_tree(canvas *page, const equation_set *set, view_state *state, uint32_t bit);
