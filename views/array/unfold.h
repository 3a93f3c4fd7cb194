/* Works back from a partly reduced array to the bits that it began as. */
#pragma once

#include "views/array/known_cells.h"

/* Fills in the dots and adders of a diagram whose last stage is `columns`. An adder is undone only
 * where its carry is in the next column, so every stage has the same sum. `samples` has run on a
 * cone of all the terms, so that a carry is known by its function, whatever gates make it. The
 * adders come in an order in which each is before those that feed it. */
void diagram_unfold(dot_diagram *diagram, const column_list *columns, design *target,
                    const simulation *samples, known_list *known);

/* Makes an adder the taker of its inputs and the maker of its outputs. */
void diagram_link_adder(dot_diagram *diagram, uint32_t index);
