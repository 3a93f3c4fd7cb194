/* The estimate for Table I's rules: the delay of finishing an array greedily, column by column,
 * with a half adder first if the column is even and then full adders on its earliest bits. */
#pragma once

#include "engine/phases/arrays/heap.h"

typedef struct {
    delay latest;
    int64_t total; /* over the bits of the sum */
} ripple_estimate;

/* Appends each bit's delay to `delays`, unless that is NULL. */
ripple_estimate ripple_finish(const bit_heap *heap, const delay_model *model, delay_list *delays);

/* Negative if `left` is the better. */
int ripple_compare(ripple_estimate left, ripple_estimate right);
