/* Sums of products of binary numbers, over the integers: what one array of bits can add up. */
#ifndef ENGINE_FORMATS_VERILOG_POLYNOMIAL_H
#define ENGINE_FORMATS_VERILOG_POLYNOMIAL_H

#include "engine/formats/verilog/integer.h"
#include "engine/terms/term.h"

/* A row of bits that is not a constant, with no zeros at its ends and no repeats of its sign. */
typedef struct {
    term_id row;
    bool is_signed;
} binary_number;

typedef struct {
    integer coefficient;
    uint32_t degree; /* how many factors it has */
    binary_number factors[2];
} monomial;

/* No two monomials have the same factors. A zeroed one is 0; release it with `array_free`. */
typedef ARRAY(monomial) polynomial;

typedef struct {
    integer least, most;
} interval;

/* Adds a number that equals the row of `bits` (least significant first) modulo 2^count. */
void polynomial_add_bits(polynomial *sum, term_store *terms, id_span bits);

/* Adds `addend` times `scale`. */
void polynomial_add(polynomial *sum, const polynomial *addend, integer scale);

/* Adds `left` times `right` and returns true, unless multiplying them out would leave a degree
 * above two or a much larger array than adding each up first. */
bool polynomial_add_product(polynomial *sum, const polynomial *left, const polynomial *right);

/* Makes the coefficients as small as they can be modulo 2^width, and drops those that are 0. */
void polynomial_reduce(polynomial *sum, uint32_t width);

/* Bounds on its value. */
interval polynomial_range(const polynomial *sum, const term_store *terms);

/* The widest factor of any product, and about how many bits its AND array has. */
uint32_t polynomial_widest_factor(const polynomial *sum, const term_store *terms);
uint64_t polynomial_array_size(const polynomial *sum, const term_store *terms);

/* Appends its low `width` bits and returns true, if it is 0, a constant or one shifted number. */
bool polynomial_as_bits(const polynomial *sum, term_store *terms, uint32_t width, id_list *bits);

/* The term (trunc width ...) with its value modulo 2^width. */
term_id polynomial_as_word(const polynomial *sum, term_store *terms, uint32_t width);

#endif
