/* Reads a word of the graph as it was first written: a signed sum of bits and of products. */
#pragma once

#include "engine/phases/products/weights.h"

/* A binary number, least significant bit first, with no zeros at its top. */
typedef struct {
    wire_list bits;
    bool is_signed; /* its top bit has a negative weight */
} factor;

typedef struct {
    node_id node;
    factor left, right;
    weight worth;
} product;

typedef struct {
    weighted_sum addends;
    ARRAY(product) products;
} sum_of_products;

/* Reads `node` modulo 2^width, down through the oldest node of each class. The factors come
 * unsigned. What is neither a sum nor a row of bits becomes a word of its own, read by `pick`. */
sum_of_products sum_of_products_read(const graph_view *now, proposals *offers, node_id node,
                                     uint32_t width);
void sum_of_products_free(sum_of_products *whole);

/* The w of a node (trunc w x) or (neg w x). */
uint32_t modulus_width(const graph_view *now, node_id node);

/* Makes each factor signed, and shorter, whose top bit repeats to the top of the word. Returns
 * whether there was any. */
bool sum_of_products_find_signs(sum_of_products *whole);

/* Bit `index` of the number; beyond its top, its sign or 0. */
wire factor_bit(const factor *number, uint32_t index);
bool factor_is_constant(const factor *number);

static inline bool factor_is_negative_at(const factor *number, uint32_t index) {
    return number->is_signed && index + 1 == number->bits.count;
}

/* Whether both factors are the same number, and not a constant. */
bool product_is_square(const product *term);
