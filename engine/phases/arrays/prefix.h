/* Adds a heap of two rows with a given parallel-prefix network. */
#pragma once

#include "engine/phases/arrays/heap.h"

/* A network, as where it cuts each span of positions that it needs: into `high`..split and
 * split-1..`low`, with low < split <= high. Position 0 is the lowest column with two bits. */
typedef uint32_t (*prefix_split)(uint32_t high, uint32_t low);

/* Returns the sum of a heap at most two bits high, as a heap one bit high. */
bit_heap prefix_add(wire_builder *builder, const bit_heap *rows, prefix_split split);
