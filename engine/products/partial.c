#include "engine/products/partial.h"

wire partial_and(drafter *pen, wire left, wire right) {
    return left.part == right.part ? left : wire_and(pen, left, right);
}

wire partial_xor(drafter *pen, wire left, wire right) {
    return left.part == right.part ? WIRE_ZERO : wire_xor(pen, left, right);
}

/* Adds bit `i` of the left factor times bit `j` of the right, `raised` columns above its own. */
static void add_pair(weighted_sum *out, drafter *pen, const product *term, uint32_t i, uint32_t j,
                     uint32_t raised) {
    bool negative = factor_is_negative_at(&term->left, i) != factor_is_negative_at(&term->right, j);
    weight worth = weight_scaled(term->worth, i + j + raised, negative);
    if (worth.column < out->width)
        weighted_add(out, partial_and(pen, term->left.bits.items[i], term->right.bits.items[j]),
                     worth);
}

void partial_and_array(weighted_sum *out, drafter *pen, const product *term) {
    EACH(j, term->right.bits)
        EACH(i, term->left.bits)
            add_pair(out, pen, term, i, j, 0);
}

static void add_at(weighted_sum *out, const product *term, wire bit, uint32_t column) {
    weighted_add(out, bit, weight_scaled(term->worth, column, false));
}

/* With a, b, c for bits i, i-1, i-2: a + ab is a~b in column 2i and ab in the next. When `a` is a
 * sign, a - ab is a~b alone. */
static void add_diagonal(weighted_sum *out, drafter *pen, const product *term, uint32_t i) {
    wire a = term->left.bits.items[i], b = i ? term->left.bits.items[i - 1] : WIRE_ZERO;
    add_at(out, term, partial_and(pen, a, wire_not(pen, b)), 2 * i);
    if (!factor_is_negative_at(&term->left, i))
        add_at(out, term, partial_and(pen, a, b), 2 * i + 1);
}

/* In column 2i-1, bc + ac is c(a ^ b) and a carry abc, which is never 1 together with a~b. When
 * `a` is a sign, bc - ac has the same low bit and borrows a~bc from a~b. */
static void add_triple(weighted_sum *out, drafter *pen, const product *term, uint32_t i) {
    const wire *bits = term->left.bits.items;
    wire a = bits[i], b = i > 0 ? bits[i - 1] : WIRE_ZERO, c = i > 1 ? bits[i - 2] : WIRE_ZERO;
    bool is_sign = factor_is_negative_at(&term->left, i);
    wire spoiled = is_sign ? wire_or(pen, b, c) : partial_and(pen, b, wire_not(pen, c));
    add_at(out, term, partial_and(pen, a, wire_not(pen, spoiled)), 2 * i);
    if (i > 1)
        add_at(out, term, partial_and(pen, c, partial_xor(pen, a, b)), 2 * i - 1);
    if (i + 1 == term->left.bits.count && !is_sign)
        add_at(out, term, partial_and(pen, a, b), 2 * i + 1);
}

void partial_folded_square(weighted_sum *out, drafter *pen, const product *term, fold_depth depth) {
    uint32_t merged_neighbours = depth - FOLD_MIRROR;
    EACH(i, term->left.bits) {
        if (depth == FOLD_TRIPLES)
            add_triple(out, pen, term, i);
        else if (depth == FOLD_DIAGONAL)
            add_diagonal(out, pen, term, i);
        else
            add_pair(out, pen, term, i, i, 0);
        for (uint32_t j = 0; j + merged_neighbours < i; j++)
            add_pair(out, pen, term, i, j, 1);
    }
}
