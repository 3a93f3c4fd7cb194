/* Runs a netlist and its specification side by side. Every claim that a netlist is wrong is made
 * here, on inputs that show it. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/xag.h"

/* Each of these fails with the inputs and the output if the two differ, or when cancelled. */

bool trial_every_input(const design *target, const xag *circuit, cancel_flag cancel,
                       failure *error);

/* The batches of `samples_batch` from `first` up to, but not including, `end`. */
bool trial_samples(const design *target, const xag *circuit, uint32_t first, uint32_t end,
                   cancel_flag cancel, failure *error);

/* `values` has one entry per input bit. */
bool trial_one_input(const design *target, const xag *circuit, const bool *values, failure *error);
