/* The ways to write one product as partial-product bits. Each adds them to `out`. */
#pragma once

#include "engine/phases/products/reading.h"

/* How far a square's diagonal is merged with the bits beside it. */
typedef enum {
    FOLD_NONE,
    FOLD_MIRROR,   /* ai aj + aj ai = 2 ai aj */
    FOLD_DIAGONAL, /* also ai + ai a(i-1) = 2 ai a(i-1) + ai ~a(i-1) */
    FOLD_TRIPLES,  /* also a half adder on each odd column, whose carry needs no place of its own */
} fold_depth;

/* An AND and an XOR that cost no gate when both operands are the same bit. */
wire partial_and(wire_builder *builder, wire left, wire right);
wire partial_xor(wire_builder *builder, wire left, wire right);

/* One AND for each pair of bits. With signed factors this is the Baugh-Wooley array. */
void partial_and_array(weighted_sum *out, wire_builder *builder, const product *term);

/* For a square, and a depth other than FOLD_NONE. */
void partial_folded_square(weighted_sum *out, wire_builder *builder, const product *term,
                           fold_depth depth);

/* One row for each radix-4 digit, from -2 to 2, of one factor. A square is folded as well. */
void partial_booth(weighted_sum *out, wire_builder *builder, const product *term);
