/* Bits with signed weights: an array before its negative bits are inverted. All of it is
 * arithmetic modulo 2^width. */
#pragma once

#include "engine/phases/arrays/heap.h"

/* Plus or minus 2^column. */
typedef struct {
    uint32_t column;
    bool negative;
} weight;

typedef struct {
    wire bit;
    weight worth;
} weighted_bit;

typedef struct {
    uint32_t width;
    ARRAY(weighted_bit) bits;
} weighted_sum;

/* `worth` times 2^columns, negated if `negate`. */
static inline weight weight_scaled(weight worth, uint32_t columns, bool negate) {
    return (weight){worth.column + columns, worth.negative != negate};
}

/* Adds a bit, unless it is 0 or lies beyond the width. */
void weighted_add(weighted_sum *sum, wire bit, weight worth);

/* Gives each bit that repeats up to the top column, as a sign does, one negative weight in place
 * of the run. Returns whether there was any. */
bool weighted_collapse_runs(weighted_sum *sum);

/* Adds up the weights of each bit, and writes the total with as few signed digits as possible.
 * Returns whether that leaves fewer bits. */
bool weighted_recode(weighted_sum *sum);

/* Whether there are constants that would add up to fewer ones. */
bool weighted_has_loose_constants(const weighted_sum *sum);

/* Drafts (trunc width (sum rows...)), where -x is ~x - 1 and all constants are collected. */
part_id weighted_draft(const weighted_sum *sum, wire_builder *builder);
