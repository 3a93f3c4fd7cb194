/* The compressor trees of a phase-1 design, whose bits may change places within a column. */
#pragma once

#include "engine/phases/mapping/anneal/moves.h"
#include "engine/rules/phase.h"

typedef struct {
    const earlier_design *basis;
    term_cone cone;    /* of its bits, and then of its witnesses */
    id_list numbers;   /* by position; 0 for a term that must stay where it is */
    id_list positions; /* by number */
    tree_bits bits;
} adder_trees;

/* Works back from the two rows of each witness. Free `out` with `trees_free`. */
void trees_find(adder_trees *out, term_store *terms, const earlier_design *basis);
void trees_free(adder_trees *trees);

/* The design in which each bit feeds what `places` says. `renamed` gets each bit's new term, by
 * number. */
earlier_design trees_rebuild(const adder_trees *trees, id_span places, term_store *terms,
                             id_list *renamed);
