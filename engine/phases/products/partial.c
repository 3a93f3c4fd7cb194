#include "engine/phases/products/partial.h"

wire partial_and(wire_builder *builder, wire left, wire right) {
    return left.part == right.part ? left : wire_and(builder, left, right);
}

wire partial_xor(wire_builder *builder, wire left, wire right) {
    return left.part == right.part ? WIRE_ZERO : wire_xor(builder, left, right);
}

/* Adds bit `i` of the left factor times bit `j` of the right, `raised` columns above its own. */
static void add_pair(weighted_sum *out, wire_builder *builder, const product *term, uint32_t i,
                     uint32_t j, uint32_t raised) {
    bool negative = factor_is_negative_at(&term->left, i) != factor_is_negative_at(&term->right, j);
    weight worth = weight_scaled(term->worth, i + j + raised, negative);
    if (worth.column < out->width)
        weighted_add(out, partial_and(builder, term->left.bits.items[i], term->right.bits.items[j]),
                     worth);
}

void partial_and_array(weighted_sum *out, wire_builder *builder, const product *term) {
    EACH(j, term->right.bits)
        EACH(i, term->left.bits)
            add_pair(out, builder, term, i, j, 0);
}

static void add_at(weighted_sum *out, const product *term, wire bit, uint32_t column) {
    weighted_add(out, bit, weight_scaled(term->worth, column, false));
}

/* With a, b, c for bits i, i-1, i-2: a + ab is a~b in column 2i and ab in the next. When `a` is a
 * sign, a - ab is a~b alone. */
static void add_diagonal(weighted_sum *out, wire_builder *builder, const product *term,
                         uint32_t i) {
    wire a = term->left.bits.items[i], b = i ? term->left.bits.items[i - 1] : WIRE_ZERO;
    add_at(out, term, partial_and(builder, a, wire_not(builder, b)), 2 * i);
    if (!factor_is_negative_at(&term->left, i))
        add_at(out, term, partial_and(builder, a, b), 2 * i + 1);
}

/* In column 2i-1, bc + ac is c(a ^ b) and a carry abc, which is never 1 together with a~b. When
 * `a` is a sign, bc - ac has the same low bit and borrows a~bc from a~b. */
static void add_triple(weighted_sum *out, wire_builder *builder, const product *term, uint32_t i) {
    const wire *bits = term->left.bits.items;
    wire a = bits[i], b = i > 0 ? bits[i - 1] : WIRE_ZERO, c = i > 1 ? bits[i - 2] : WIRE_ZERO;
    bool is_sign = factor_is_negative_at(&term->left, i);
    wire spoiled = is_sign ? wire_or(builder, b, c) : partial_and(builder, b, wire_not(builder, c));
    add_at(out, term, partial_and(builder, a, wire_not(builder, spoiled)), 2 * i);
    if (i > 1)
        add_at(out, term, partial_and(builder, c, partial_xor(builder, a, b)), 2 * i - 1);
    if (i + 1 == term->left.bits.count && !is_sign)
        add_at(out, term, partial_and(builder, a, b), 2 * i + 1);
}

void partial_folded_square(weighted_sum *out, wire_builder *builder, const product *term,
                           fold_depth depth) {
    assert(product_is_square(term) && depth >= FOLD_MIRROR);
    uint32_t merged_neighbours = depth - FOLD_MIRROR;
    EACH(i, term->left.bits) {
        if (depth == FOLD_TRIPLES)
            add_triple(out, builder, term, i);
        else if (depth == FOLD_DIAGONAL)
            add_diagonal(out, builder, term, i);
        else
            add_pair(out, builder, term, i, i, 0);
        for (uint32_t j = 0; j + merged_neighbours < i; j++)
            add_pair(out, builder, term, i, j, 1);
    }
}
