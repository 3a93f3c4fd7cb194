/* Extraction as the paper does it: each class on its own, with every fan-out taken as one. */
#pragma once

#include "engine/rules/view.h"

/* Picks each class's node of fewest adder cells, then least delay, then least size. */
void trees_pick_fastest(const graph_view *now, extraction *out);

/* Picks each class's gate of least effort, and sets only the picks' nodes. By the theory of logical
 * effort, a sized circuit's delay grows with the logarithm of a sum over all its paths: unlike
 * depth, that counts the paths that are nearly critical and the load that they add. */
void trees_pick_least_effort(const graph_view *now, extraction *out);
