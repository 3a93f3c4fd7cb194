/* Polynomials in wires that are 0 or 1, with coefficients modulo a power of two. */
#pragma once

#include "engine/logic/cells/operators.h"

/* A coefficient is a run of limbs, lowest first. It sits at the top of the run, so that it wraps
 * around at its modulus when the run does. */
enum { LIMB_BITS = 32, LIMB_LIMIT = WIDTH_LIMIT / LIMB_BITS + 1 };

/* Room for any coefficient. */
typedef struct {
    uint32_t limbs[LIMB_LIMIT];
} coefficient;

static inline uint32_t limbs_for(uint32_t width) {
    return (width + LIMB_BITS - 1) / LIMB_BITS;
}

static inline bool coefficient_bit(const uint32_t *limbs, uint32_t place) {
    return limbs[place / LIMB_BITS] >> place % LIMB_BITS & 1;
}

/* 2^exponent modulo 2^width, for an exponent below the width. */
coefficient coefficient_power(uint32_t exponent, uint32_t width);
/* Adds `factor` times `addend` to `total`. */
void coefficient_add(uint32_t *total, const uint32_t *addend, int32_t factor, uint32_t limb_count);

/* Starts zeroed, but for `limb_count`. */
typedef struct {
    uint32_t limb_count;
    id_list monomials; /* where each begins in `words` */
    id_list words;     /* for each monomial its degree, its wires and its coefficient */
    id_list slots;
} multilinear;

/* Valid until the polynomial grows. */
typedef struct {
    id_span wires; /* ascending */
    const uint32_t *limbs;
} monomial;

/* Adds `factor` times a monomial, which must not lie in `sum`. */
void multilinear_add(multilinear *sum, monomial addend, int32_t factor);

/* Monomials that have cancelled keep their places; for them this is false. */
bool multilinear_at(const multilinear *sum, uint32_t index, monomial *found);
bool multilinear_is_zero(const multilinear *sum);

/* Leaves it zero and ready. */
void multilinear_free(multilinear *sum);
