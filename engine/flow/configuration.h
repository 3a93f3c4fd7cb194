/* From an exploration's options and rule switches to what an iteration runs under. */
#pragma once

#include "engine/flow/stepper.h"

/* Brings the model, which fits the options `before` (NULL for none), up to date. Fails if a phase
 * cannot work under the present options. */
bool model_update(exploration *run, const options *before, failure *error);
delay_model model_copy(const delay_model *model);
bool models_agree(const delay_model *left, const delay_model *right);

/* Whether the present options and rules would give what they give under `past`. */
bool configuration_is_current(const exploration *run, const configuration *past);

/* The index of the configuration of the present options and rules, which is added if it is new. */
uint32_t configuration_intern(exploration *run);
/* The index of a configuration like the given one that records provenance. */
uint32_t configuration_with_provenance(exploration *run, uint32_t index);
void configuration_free(configuration *past);
