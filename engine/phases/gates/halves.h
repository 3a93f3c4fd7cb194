/* Writes a function as an XOR of products, each of a function of half of its inputs and one of the
 * other half. As a matrix over GF(2) with one half for rows, it needs as many products as its rank;
 * annealing then moves among the factorisations, toward factors that are shallow. */
#pragma once

#include "engine/phases/gates/forms.h"
#include "engine/phases/gates/shallow.h"
#include "engine/phases/gates/tabulate.h"

enum { SPARE_PRODUCTS = 2, PRODUCT_LIMIT = (1 << TRUTH_VARIABLES) + SPARE_PRODUCTS };

typedef struct product_sum {
    uint32_t order[TABLE_INPUTS]; /* the function's variables: one half, then the other */
    uint32_t sizes[2];
    uint32_t count;
    truth factors[PRODUCT_LIMIT][2]; /* a product with a factor of 0 is spare */
    uint32_t load;                   /* the sum of 2^depth over the products */
} product_sum;

/* The least rank that the function has over any two halves. It has at least two variables. */
uint32_t halves_rank(const function_table *function);

/* The shallowest sum found in about `moves` steps. */
product_sum halves_anneal(const rule_context *now, const function_table *function, uint32_t moves);

pin halves_build(const pin_builder *builder, const function_table *function,
                 const product_sum *sum);
