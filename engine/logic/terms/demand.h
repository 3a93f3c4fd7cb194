/* How many bits of each term of a specification its outputs depend on. */
#pragma once

#include "engine/logic/terms/design.h"

typedef struct {
    /* Only the term's value modulo 2^width matters; 0 if nothing of it does. */
    uint32_t width;
    /* Its bits are needed, and not only its part in a wider sum: it is an output, a factor, a bit,
     * or what a bit is picked from, or it wraps around within the width of the sum that it is in.
     */
    bool is_word;
} term_demand;

/* By position in the cone, which holds the design's outputs. The caller frees it. */
term_demand *term_cone_demands(const term_cone *cone, const design *target);

/* The power of two by which a row or a shift multiplies one of its operands; 0 for other terms. */
uint32_t operand_column(const term_store *terms, term_id term, uint32_t operand);
