/* A bit heap: an array of bits in columns, which stands for their weighted sum modulo 2^width.
 * Rules read one out of the graph, change it, and draft it back. */
#pragma once

#include "engine/phases/arrays/wire.h"

/* Column i holds the bits of weight 2^i, and there are as many columns as the heap is wide. No
 * column holds WIRE_ZERO, or WIRE_ONE twice. */
typedef struct {
    ARRAY(wire_list) columns;
} bit_heap;

bit_heap heap_create(uint32_t width);
bit_heap heap_copy(const bit_heap *original);
void heap_free(bit_heap *heap);

/* Adds a bit at the end of a column, or drops it if the heap is not that wide. Ones are summed. */
void heap_add(bit_heap *heap, uint32_t column, wire bit);

/* Adds another heap times 2^shift. */
void heap_add_heap(bit_heap *heap, const bit_heap *other, uint32_t shift);
/* Puts each column in order of arrival, constants first. */
void heap_sort(bit_heap *heap);

/* A bit of a column, or WIRE_ZERO above its top. */
wire heap_bit(const bit_heap *heap, uint32_t column, uint32_t level);
/* The lowest column with two bits or more, or the width if there is none. */
uint32_t heap_first_unreduced(const bit_heap *heap);
/* Negative if `left` has fewer bits in the lowest column where two heaps of one width differ. Every
 * compressor makes a heap less in this order. */
int heap_compare_progress(const bit_heap *left, const bit_heap *right);
/* Whether its plain sum could reach 2^width, were all its bits 1. */
bool heap_can_overflow(const bit_heap *heap);
/* The classes of its bits but for the constants, from the lowest column up. Free the list. */
id_list heap_classes(const bit_heap *heap);

/* A hash of which bits are in which columns, in any order. */
uint64_t heap_identity(const bit_heap *heap);

/* When its last bit arrives. */
delay heap_latest(const bit_heap *heap);

/* The number of bits in the tallest column, and in all. */
uint32_t heap_height(const bit_heap *heap);
uint32_t heap_bit_count(const bit_heap *heap);

/* Adds a node's or a class's value times 2^shift to a heap, reading through `sum`, `+`, `row`, `<<`
 * and any `trunc` that loses nothing at the heap's width, along `picks` (indexed by class). False,
 * with the heap part filled, if something else that is not a bit is in the way. */
bool heap_add_node(bit_heap *heap, const graph_view *now, const pick *picks, node_id node,
                   uint32_t shift);
bool heap_add_class(bit_heap *heap, const graph_view *now, const pick *picks, class_id owner,
                    uint32_t shift);

/* Drafts the heap's plain sum, with no `trunc` around it: as (row sums...), where a column of one
 * bit is that bit, or as (sum rows...). Empty high columns are left out. */
part_id heap_draft_columns(const bit_heap *heap, proposals *offers);
part_id heap_draft_rows(const bit_heap *heap, proposals *offers);
