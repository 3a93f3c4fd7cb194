/* Cells as compressors: placed in a heap's columns, timed, and applied a stage at a time. */
#pragma once

#include "engine/phases/arrays/heap.h"

enum { ARRIVAL_OF_ONE = -1 }; /* stands for the constant among arrivals */

/* A compressor in a column. Bits that arrive together can stand in for each other, so it names its
 * inputs by their arrivals, the earliest first. Only an adder takes the constant. */
typedef struct {
    const cell_type *type;
    uint32_t column;
    delay inputs[CELL_INPUTS];
} placement;

typedef ARRAY(placement) placement_list;

static inline delay arrival_key(wire bit) {
    return wire_is_one(bit) ? ARRIVAL_OF_ONE : bit.arrival;
}

/* When its outputs settle; returns its gates. This is a quick way
 * to what drafting it would give. */
uint32_t compressor_time(const delay_model *model, const placement *placed, delay *outputs);

/* Returns the heap that is left by compressors that are in order of column and take only bits of
 * `heap` and outputs that go sideways. Its columns are in order of arrival. */
bit_heap compressors_apply(wire_builder *builder, const bit_heap *heap,
                           const placement_list *stage);

/* As many compressors of one kind as fit, on the earliest bits of each column that is more than two
 * bits high. */
placement_list compressors_cover(const delay_model *model, const bit_heap *heap,
                                 const cell_type *type);
