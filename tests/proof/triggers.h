/* Signals that are 1 so seldom that samples do not tell them from 0. */
#pragma once

#include "engine/proof/tally.h"

/* Neither sparse, nor dense, nor made of runs, as samples are. */
#define UNSAMPLED_PATTERN UINT64_C(0x9e3779b97f4a7c15)

/* 1 when the signals spell `pattern`, lowest first. */
static inline literal signals_matching(xag_builder *builder, id_span signals, uint64_t pattern) {
    literal all = LITERAL_TRUE;
    EACH(index, signals)
        all = builder_gate(builder, OP_AND, all, signals.items[index] ^ !(pattern >> index & 1));
    return all;
}

/* The same for the first `count` inputs. */
static inline literal inputs_matching(xag_builder *builder, uint32_t count, uint64_t pattern) {
    id_list inputs = {0};
    for (uint32_t bit = 0; bit < count; bit++)
        array_push(&inputs, literal_of(1 + bit));
    literal all = signals_matching(builder, SPAN_OF(inputs), pattern);
    array_free(&inputs);
    return all;
}

enum { FACTOR_WIDTH = 24 };
#define PRODUCT_OF_PRIMES (UINT64_C(15485863) * 14161729)

/* 1 when the first two runs of FACTOR_WIDTH inputs are the factors of that product, which is
 * more than the solver can find. */
static inline literal inputs_factoring(xag_builder *builder) {
    tally product = tally_create(2 * FACTOR_WIDTH);
    for (uint32_t left = 0; left < FACTOR_WIDTH; left++)
        for (uint32_t right = 0; right < FACTOR_WIDTH; right++) {
            literal both = builder_gate(builder, OP_AND, literal_of(1 + left),
                                        literal_of(1 + FACTOR_WIDTH + right));
            tally_add(&product, both, left + right, false);
        }
    id_list bits = tally_reduce(&product, builder);
    literal all = signals_matching(builder, SPAN_OF(bits), PRODUCT_OF_PRIMES);
    array_free(&bits);
    tally_free(&product);
    return all;
}
