/* Numbers the distinct rewrites among one rule's matches, in the order in which they are found. Two
 * matches are one rewrite if they would put the same right side into the same class. Private to the
 * e-graph core. */
#pragma once

#include "engine/base/id_table.h"
#include "engine/egraph/offers.h"
#include "engine/egraph/pattern.h"

/* Starts zeroed but for `drafts.graph`. */
typedef struct {
    proposals drafts;
    ARRAY(uint64_t) seen; /* a class and a right side each */
    id_table index;
} rewrite_numbering;

/* These count from 1, and give 0 for a match that would change nothing, or repeats an earlier one.
 */
uint32_t number_offer(rewrite_numbering *numbers, node_id matched, part_id right);
uint32_t number_match(rewrite_numbering *numbers, const pattern *right, const match *found);

void numbering_free(rewrite_numbering *numbers);
