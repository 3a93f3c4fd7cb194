/* Works back from a partly reduced array to the bits that it began as, and finds its stages. */
#ifndef VIEWS_ARRAY_UNFOLD_H
#define VIEWS_ARRAY_UNFOLD_H

#include "views/array/diagram.h"

/* Fills in the dots and adders of a diagram whose last stage is `columns`. An adder is undone only
 * where its carry is in the next column, so every stage has the same sum. `samples` has run on a
 * cone of all the terms, so that a carry is known by its function, whatever gates make it. The
 * adders come in an order in which each follows those that feed it. */
void diagram_unfold(dot_diagram *diagram, const column_list *columns, term_store *terms,
                    const simulation *samples);

/* Numbers the adders and fills in the stages. `placed` gives, for each adder, the iteration that
 * placed it; those make the stages, unless the adders would fit into fewer. */
void diagram_stage(dot_diagram *diagram, const uint32_t *placed);

#endif
