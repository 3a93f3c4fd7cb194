/* Prints and reads the names of terms: those in the design's vocabulary, and those that follow from
 * its ports, such as `p2q1`, `~p2q1` and `p`. */
#pragma once

#include "engine/logic/terms/design.h"

/* Appends the name of a product of two inputs, or of the inverse of one; false for another term. */
bool product_name_print(text *out, const design *target, const term_store *terms, term_id term);

/* Appends the name that a term of any store has from the ports alone, if it has one to print. */
bool port_name_print(text *out, const design *target, const term_store *terms, term_id term);

/* Appends the name to print for a term of any store, which `outlines` belongs to, and gives its
 * rank. */
name_rank term_name_print(text *out, const design *target, const term_store *terms,
                          outline_table *outlines, term_id term);

/* Makes the term in `terms` that the name at `source` stands for, or gives NO_TERM. `*length` is
 * that of the word there, and grows if the name goes on, as `p2(p1^p0)` does. Input bits and
 * numbers are not names. */
term_id name_read(term_store *terms, const design *target, const char *source, size_t *length);

/* The operator whose name is these `length` bytes, which may be a library cell's if the vocabulary
 * has those; OP_COUNT if there is none. */
symbol operator_read(const design *target, const char *name, size_t length);
