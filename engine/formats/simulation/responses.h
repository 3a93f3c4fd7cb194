/* Inputs to try on a module, and the outputs that a simulator gives for them. */
#pragma once

#include "engine/logic/netlist/netlist.h"

enum { EXHAUSTIVE_SIMULATION_INPUTS = 16 };

/* Bit-sliced in batches of 64 samples: a batch is one word for each input bit, or output bit. */
typedef struct {
    uint32_t input_count, output_count, batches;
    uint64_t *inputs, *outputs;
    uint64_t *known; /* beside `outputs`: the bit is neither x nor z */
} responses;

responses responses_blank(uint32_t inputs, uint32_t outputs, uint32_t batches);
/* Every input if there are few; else `batches` of corners and seeded samples. No output is known.
 */
responses responses_create(const design *target, uint32_t batches);
/* About `batches` times 64 of the samples, spread evenly, with their outputs. */
responses responses_thinned(const responses *whole, uint32_t batches);
responses responses_copy(const responses *original);
void responses_free(responses *table);

static inline bool response_bit(const uint64_t *planes, uint32_t width, uint32_t sample,
                                uint32_t bit) {
    return planes[(size_t)(sample / 64) * width + bit] >> sample % 64 & 1;
}

static inline void response_set(uint64_t *planes, uint32_t width, uint32_t sample, uint32_t bit,
                                bool value) {
    uint64_t *word = &planes[(size_t)(sample / 64) * width + bit];
    *word = (*word & ~(UINT64_C(1) << sample % 64)) | (uint64_t)value << sample % 64;
}

/* The same inputs, with what the specification or a netlist gives for them. */
responses responses_of_design(const responses *asked, const design *target);
responses responses_of_netlist(const responses *asked, const netlist *circuit);

/* Whether any bit of an output port is known in any sample. */
bool responses_define(const responses *table, const port *output);

/* A sample in which an output is not what was expected. The texts are for `array_free`. */
typedef struct {
    const port *output; /* NULL if there is no such sample */
    uint32_t sample;
    text inputs, expected, found;
} disagreement;

/* An unknown bit of `expected` matches anything, and one of `found` nothing else. */
disagreement responses_compare(const responses *expected, const responses *found,
                               const design *target);
void disagreement_free(disagreement *found);
