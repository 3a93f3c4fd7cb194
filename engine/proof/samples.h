/* The checker's fixed sequence of sample inputs, and what a netlist's wires do on them. */
#pragma once

#include "engine/proof/xag.h"

enum {
    LANE_SAMPLES = 64,
    BATCH_LANES = 32,
    SIGNATURE_BATCHES = 16,
};

/* Fills one plane of BATCH_LANES lanes per input with a batch of the sequence. Besides operands of
 * mixed density it has operands made of long runs, whose products have long carry chains. */
void samples_batch(uint64_t *planes, uint32_t inputs, uint32_t batch);

/* A hash of a wire's values in the first SIGNATURE_BATCHES batches. Inverting the wire flips the
 * lowest bit and no other, as it does in a literal. */
typedef uint64_t signature;

/* One for each wire. The caller frees them. */
signature *xag_signatures(const xag *circuit);

static inline signature signature_of(const signature *by_wire, literal signal) {
    return by_wire[literal_wire(signal)] ^ (signal & 1);
}

/* The truth table of each wire, in `*lanes` lanes. The caller frees them. */
uint64_t *xag_truth_tables(const xag *circuit, uint32_t *lanes);

/* A signal's value in one sample. */
static inline bool sample_value(const uint64_t *planes, uint32_t lanes, literal signal,
                                uint32_t sample) {
    uint64_t lane = planes[(size_t)literal_wire(signal) * lanes + sample / LANE_SAMPLES];
    return (lane >> sample % LANE_SAMPLES ^ signal) & 1;
}
