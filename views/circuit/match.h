/* Finds every adder cell that some bits of a circuit compute, used or not. */
#pragma once

#include "views/circuit/cells.h"

/* Fills in the cells and the roles of a zeroed map, by exact truth tables. */
void cells_match(cell_map *map, term_store *terms, const term_cone *cone);
