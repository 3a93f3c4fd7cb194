/* Reads the cells that phase 3 can use: gates of a known shape and D flip-flops, with every arc
 * timed. */
#pragma once

#include "engine/logic/liberty/arc_reader.h"

liberty_part liberty_part_of(const liberty_statement *root);

/* False, with nothing to free, for a cell of any other kind. */
bool library_cell_read(const liberty_part *part, const liberty_statement *group,
                       const axis_points *slews, library_cell *out);
