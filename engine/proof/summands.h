/* Reads an arithmetic term as a flat sum. */
#pragma once

#include "engine/logic/terms/term.h"

/* Plus or minus 2^column times a term. */
typedef struct {
    term_id term;
    uint32_t column;
    bool negative;
} summand;

typedef ARRAY(summand) summand_list;

/* Whether a term is to be kept whole. */
typedef bool term_test(term_id term, const void *context);

/* Appends the summands of `root` below column `width`. Sums, rows, shifts, negations and `trunc`s
 * are opened, the last two as if they dropped nothing, except for those under the root that
 * `is_kept` (which may be NULL) names. False if there are unreasonably many. */
bool summands_read(summand_list *out, const term_store *terms, term_id root, uint32_t width,
                   term_test *is_kept, const void *context);
