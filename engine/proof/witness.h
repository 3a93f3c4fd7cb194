/* Finds the witnesses that may equal a word of the specification, and turns them into signals. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/simulate.h"
#include "engine/proof/tally.h"

/* The specification and the witnesses, on a few samples. It must not be moved. */
typedef struct {
    const design *target;
    term_cone cone;
    simulation values;
} witness_samples;

void witness_samples_create(witness_samples *samples, const design *target, id_span witnesses);
void witness_samples_free(witness_samples *samples);

/* Whether two of those terms agree modulo 2^width on the samples. */
bool witness_resembles(const witness_samples *samples, term_id witness, term_id term,
                       uint32_t width);

/* Whether one bit of a witness agrees on the samples with a term that is a bit. */
bool witness_has_bit(const witness_samples *samples, term_id witness, uint32_t bit, term_id term);

/* Builds the witness's bits on the builder's `operands`, and adds them to `sum`. False if it is
 * not an array of finished bits. Nothing is promised about the value of the sum. */
bool witness_build(const design *target, term_id witness, id_span operands, xag_builder *builder,
                   tally *sum, cancel_flag cancel);
