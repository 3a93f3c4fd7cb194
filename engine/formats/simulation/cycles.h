/* Inputs for a module that has storage, one change after another. */
#pragma once

#include "engine/formats/simulation/responses.h"

/* The samples are for `outside`, the design's interface. Each changes either the data or one signal
 * whose edges matter, so that no two changes race. Resets are active at the start, and now and
 * then. */
responses cycles_create(const design *target, const design *outside, uint32_t batches);

/* Appends statements that set to 0, in the instance `tested`, each register that has no initial
 * value. */
void cycles_print_deposits(text *out, const design *target, bool is_flat);
