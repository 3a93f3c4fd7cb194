/* Terms as text. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/design.h"

/* Reads the term at `source + *offset`, over the design's inputs, and moves `*offset` past it.
 * Outside plain mode it checks arities, that gates get bits, and the limit on width. NO_TERM on
 * failure. */
term_id term_parse(term_store *terms, const design *target, const char *file, const char *source,
                   size_t *offset, failure *error);

#define OWN_OPERATORS_HINT "; 'define' in a rule file adds one, and --plain takes any"

/* The leaf that a word is: a number, the input bit unless that is -1, or in plain mode a symbol.
 * Else OP_COUNT, with the reason in `fault` unless it is that the name is unknown. */
symbol leaf_read(const char *name, size_t length, int32_t input_bit, bool is_plain, text *fault);

/* Appends a leaf's name or an operator's. */
void symbol_print(text *out, const design *target, symbol label);

/* Appends a term as an s-expression, with "..." for what does not fit in about `room` bytes. */
void term_print(text *out, const term_store *terms, const design *target, term_id term,
                uint32_t room);
