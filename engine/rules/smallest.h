/* Extraction by size alone, which needs no meaning for the operators. */
#pragma once

#include "engine/rules/view.h"

/* Picks each class's term with the fewest nodes, written out as a tree. A pick's `size` is that
 * number, or UINT32_MAX. Only the picks have to be freed. */
extraction smallest_terms(const egraph *graph);
