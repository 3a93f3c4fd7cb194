/* Searches for a compressor tree that brings a heap down to two rows, in good time for the adder.
 * Only arrivals matter to it, and it drafts nothing. */
#pragma once

#include "engine/phases/arrays/compressor.h"
#include "engine/phases/arrays/kit.h"

/* How the search weighs its choices. */
typedef struct {
    uint32_t beam;             /* how many partial trees it keeps */
    const compressor_kit *kit; /* with an adder of either size */
    delay aim;                 /* about when the latest bits of the two rows should settle */
    double steepness;  /* how many times more of the adder's reach a column takes if a gate later */
    double gate_price; /* in bits that arrive at `aim` */
} tree_weights;

/* The compressors in order of column, and in each column after those whose sums they take. The
 * heap's columns must be in order of arrival. */
placement_list tree_search(const bit_heap *heap, const delay_model *model, tree_weights weights);
