/* Hints for the checker. */
#ifndef ENGINE_ARRAYS_WITNESS_H
#define ENGINE_ARRAYS_WITNESS_H

#include "engine/rules/scene.h"

/* Appends, for each word that has become a row, the two rows that its final adder took in the
 * chosen design, as (trunc w (row sums...)). Where the graph has no such form, the row stands for
 * them. */
void arrays_witnesses(const scene *now, term_store *terms, id_list *out);

#endif
