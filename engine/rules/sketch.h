/* Prints large terms in little room, with names in place of the subterms that do not fit. */
#pragma once

#include "engine/logic/terms/design.h"

typedef struct {
    const term_store *terms;
    const design *target;
    /* Whether a subterm has a name. If so it is appended to `out`, unless that is NULL. */
    bool (*name)(void *context, term_id term, text *out);
    void *context;
} sketch_source;

/* Appends terms, with " => " between them, in about `room` bytes in all. Subterms are spelled out
 * from the top down, those with no name first; one that has neither room nor name is "(& ...)". */
void sketch_terms(text *out, const sketch_source *source, id_span roots, uint32_t room);
