/* Fits a final adder to the times at which the bits of two rows arrive. */
#pragma once

#include "engine/phases/arrays/spans.h"

/* When a word is needed. */
typedef struct {
    delay required; /* a time that cannot be met, such as 0, asks for the fastest */
    bool every_bit; /* a bit that can be early should be, at some cost in gates */
} word_deadline;

typedef struct {
    adder_style style;
    word_deadline deadline;
    uint32_t effort;   /* how many changes it tries for each column, in search of fewer gates */
    delay rival_delay; /* no effort is spent on an adder that is bound to be slower than this */
    cancel_flag cancel;
} adder_goal;

/* The effort that an adder deserves if it is to be built: less for a wider one. */
uint32_t adder_full_effort(const bit_heap *rows);

/* Returns the sum of a heap at most two bits high, as a heap one bit high, made with as few gates
 * as it finds that meet the deadline. If it is cancelled it may return the two rows instead. */
bit_heap adder_fit(wire_builder *builder, const bit_heap *rows, adder_goal goal);
