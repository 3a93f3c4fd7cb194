/* The cost model of phase 1. */
#pragma once

#include "engine/phases/arrays/site.h"

/* Picks from the leaves up, then finds the words that are arrays of finished bits and picks a form
 * for each by how it would be finished. The details are an `array_details`. */
void arrays_extract(const round_context *round, pick_order order, extraction *out);
