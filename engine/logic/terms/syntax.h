/* Terms as text. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/design.h"

/* Reads the term at `source + *offset`, over the design's inputs, and moves `*offset` past it.
 * Checks arities, that gates get bits, and the limits on depth and width. NO_TERM on failure. */
term_id term_parse(term_store *terms, const design *target, const char *file, const char *source,
                   size_t *offset, failure *error);

/* Appends a leaf's name or an operator's. */
void symbol_print(text *out, const design *target, symbol label);

/* Appends a term as an s-expression, with "..." for what does not fit in about `room` bytes. */
void term_print(text *out, const term_store *terms, const design *target, term_id term,
                uint32_t room);
