/* Hints for the checker. */
#pragma once

#include "engine/rules/view.h"

/* Appends, for each word that has become a row, the two rows that its final adder took in the
 * chosen design, as (trunc w (row sums...)). Where the graph has no such form, the row stands for
 * them. */
void arrays_witnesses(const graph_view *now, term_store *terms, id_list *out);

/* The phase's `pick_rival`: each output word takes the smallest adder on the rows of another tree.
 */
bool arrays_pick_rival(const graph_view *now, uint32_t rank, pick *picks);
