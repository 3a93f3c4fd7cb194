/* From an exploration's options and rule switches to what an iteration runs under. */
#pragma once

#include "engine/flow/stepper.h"

/* Replaces `arrivals` with what a text such as "c=4,p[7]=2" gives each input bit. */
bool arrivals_parse(const design *target, const char *source, delay_list *arrivals, failure *error);

/* Brings a model that fits the options `before` (NULL for none) up to date with `after`. */
bool model_update(delay_model *model, const design *target, const options *before,
                  const options *after, failure *error);
bool models_agree(const delay_model *left, const delay_model *right);

/* Whether the present options and rules would give what they give under `past`. */
bool configuration_is_current(const exploration *run, const configuration *past);

/* The index of the configuration of the present options and rules, which is added if it is new. */
uint32_t configuration_intern(exploration *run);
/* The index of a configuration like the given one that records provenance. */
uint32_t configuration_with_provenance(exploration *run, uint32_t index);
void configuration_free(configuration *past);
