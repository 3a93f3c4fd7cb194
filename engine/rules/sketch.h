/* Prints large terms in little room, with names in place of subterms. */
#pragma once

#include "engine/logic/terms/design.h"

typedef struct {
    const term_store *terms;
    const design *target;
    /* Appends a subterm's name, if it has one, and gives its rank. It is asked on trial, too. */
    name_rank (*name)(void *context, term_id term, text *out, bool is_trial);
    /* Optional: what a term spells out as, which is itself unless it only stands for another. */
    term_id (*open)(void *context, term_id term);
    void *context;
} sketch_source;

/* Appends terms, with " => " between them, in about `room` bytes in all. Subterms are spelled out
 * from the top down, those with no name first and those with a proper name never; one that has
 * neither room nor name is "(& ...)". */
void sketch_terms(text *out, const sketch_source *source, id_span roots, uint32_t room);

/* Appends one term of any store in the design's vocabulary. */
void term_describe(text *out, const term_store *terms, const design *target, term_id term,
                   uint32_t room);

/* An array is too large for a line, so this cuts two that are equal down to the columns in which
 * they differ, and says which. Columns from `highest` up are left out in any case. */
void keep_changed_columns(text *out, term_store *terms, term_id rows[2], uint32_t highest);
