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

/* Whether the name is an input bit or a symbol, so that it cannot be a class's too. */
bool name_is_a_leaf(const design *target, const char *name, size_t length);

/* The operator whose name is these `length` bytes: a built-in or a defined one, or a library cell
 * if the vocabulary has those; else OP_COUNT. Outside plain mode, gates also go by `and`, `or`,
 * `xor` and `not`. */
symbol operator_read(const vocabulary *names, const char *name, size_t length);

/* In plain mode, a name that is no such operator, or has another arity, is a function. */
symbol operator_for_operands(symbol known, const char *name, size_t length, uint32_t count);

/* The length of a slice such as `p[7:0]` at the start of a text, or 0; and its parts. */
typedef struct {
    size_t name_length;
    int32_t high, low;
} port_slice;

size_t slice_read(const char *source, port_slice *out);
