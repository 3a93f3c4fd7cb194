/* The kinds of compressor: what each is made of, how long it takes, and stages of them. */
#pragma once

#include "engine/phases/arrays/heap.h"

typedef enum {
    HALF_ADDER,
    FULL_ADDER,
    /* A 4:2 compressor takes four bits and a late fifth, and gives a sum and two carries. The
     * second carry does not wait for the fifth bit, so it can be its neighbour's. */
    LEAN_4_2, /* the gates of two full adders, with the XORs as a tree */
    FAST_4_2, /* three gates more, and a second carry that is two gates deep */
    COUNTER_7_3,
    COMPRESSOR_KIND_COUNT,
} compressor_kind;

enum {
    MOST_INPUTS = 7,
    MOST_OUTPUTS = 3,
    ARRIVAL_OF_ONE = -1, /* stands for the constant among arrivals */
};

/* The outputs, in order. */
enum { OUTPUT_SUM, OUTPUT_CARRY, OUTPUT_SECOND_CARRY };

/* A stage holds compressors of one family. */
typedef enum { FAMILY_ADDER, FAMILY_4_2, FAMILY_COUNTER } compressor_family;

typedef struct {
    compressor_family family;
    uint32_t inputs, outputs, gates;
    uint32_t places[MOST_OUTPUTS]; /* how many columns up each output goes */
} compressor_shape;

const compressor_shape *compressor_shape_of(compressor_kind kind);

/* A compressor in a column. Bits that arrive together can stand in for each other, so it names its
 * inputs by their arrivals, the earliest first. Only an adder takes the constant. */
typedef struct {
    compressor_kind kind;
    uint32_t column;
    delay inputs[MOST_INPUTS];
} placement;

typedef ARRAY(placement) placement_list;

static inline delay arrival_key(wire bit) {
    return wire_is_one(bit) ? ARRIVAL_OF_ONE : bit.arrival;
}

/* When the outputs of an adder or a 4:2 compressor settle; returns its gates. This is a quick way
 * to what drafting it would give. */
uint32_t compressor_time(const delay_model *model, const placement *placed, delay *outputs);

/* Returns the heap that is left by compressors that are in order of column and take only bits of
 * `heap` and second carries. Its columns are in order of arrival. */
bit_heap compressors_apply(wire_builder *builder, const bit_heap *heap,
                           const placement_list *stage);

/* As many compressors of one kind as fit, on the earliest bits of each column that is more than two
 * bits high. */
placement_list compressors_cover(const delay_model *model, const bit_heap *heap,
                                 compressor_kind kind);
