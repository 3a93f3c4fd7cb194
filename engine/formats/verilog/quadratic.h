/* Sums of products of binary numbers, over the integers: what one array of bits can add up. */
#pragma once

#include "engine/logic/terms/term.h"

#include <gmp.h>

/* A row of bits, without the repeats of its sign. */
typedef struct {
    term_id row;
    bool is_signed;
} binary_number;

typedef struct {
    mpz_t coefficient;
    uint32_t degree; /* how many factors it has */
    binary_number factors[2];
} monomial;

/* No two monomials have the same factors. A zeroed one is 0. */
typedef ARRAY(monomial) quadratic;

void quadratic_free(quadratic *sum);

static inline bool quadratic_is_constant(const quadratic *sum) {
    return sum->count == 0 || (sum->count == 1 && sum->items[0].degree == 0);
}

/* Adds a number that equals the row of `bits` (least significant first) modulo 2^count. */
void quadratic_add_bits(quadratic *sum, term_store *terms, id_span bits);

/* Adds `addend` times `scale` times 2^shift. */
void quadratic_add(quadratic *sum, const quadratic *addend, int scale, uint32_t shift);

/* Adds `left` times `right` and returns true, unless multiplying them out would leave a degree
 * above two or a much larger array than adding each up first. */
bool quadratic_add_product(quadratic *sum, const quadratic *left, const quadratic *right);

/* If `whole` is `sum` and some more addends, none a square, adds those times the bit `condition`
 * and returns true. */
bool quadratic_add_rest_if(quadratic *sum, const quadratic *whole, term_id condition,
                           term_store *terms);

/* Makes the coefficients as small as they can be modulo 2^width, and drops those that are 0. */
void quadratic_reduce(quadratic *sum, uint32_t width);

/* How many bits hold its every value: in two's complement, if it may be negative. */
uint32_t quadratic_width(const quadratic *sum, const term_store *terms, bool *may_be_negative);

/* The widest factor of any product, and about how many bits its AND array has. */
uint32_t quadratic_widest_factor(const quadratic *sum, const term_store *terms);
uint64_t quadratic_array_size(const quadratic *sum, const term_store *terms);

/* The bits of a number below those that only repeat its sign: none for 0 and for -1. */
uint32_t integer_length(const mpz_t value);
/* The ones in its magnitude, each of which makes a row. */
uint32_t integer_rows(const mpz_t value);
