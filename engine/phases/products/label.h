/* Tells the kinds of partial-product bit apart by their shape, for views of an array. */
#pragma once

#include "engine/logic/terms/term.h"

typedef enum {
    PARTIAL_OTHER,
    PARTIAL_ONE,         /* a constant 1 */
    PARTIAL_AND,         /* an operand bit, or an AND of two */
    PARTIAL_FOLDED,      /* a square's diagonal, merged with its neighbours */
    PARTIAL_BOOTH,       /* a bit of a Booth digit times the multiplicand */
    PARTIAL_BOOTH_SIGN,  /* the sign of such a row */
    PARTIAL_BOOTH_CARRY, /* the 1 that completes a negative row; the sign too, if it is unsigned */
} partial_kind;

typedef struct {
    partial_kind kind;
    bool is_inverted; /* it stands for a bit of negative weight */
    /* For the Booth kinds, the middle one of the three operand bits that make the digit: bit 2k
     * for digit k. Else NO_TERM. */
    term_id digit;
    term_id multiplicand; /* for PARTIAL_BOOTH, the bit that a digit of 1 selects; else NO_TERM */
} partial_label;

/* An operand bit is an input or a `pick`. */
partial_label partial_label_of(const term_store *terms, term_id bit);
