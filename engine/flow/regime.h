/* From an exploration's options and rule switches to what an iteration runs under. */
#ifndef ENGINE_FLOW_REGIME_H
#define ENGINE_FLOW_REGIME_H

#include "engine/flow/exploration.h"

/* Replaces `arrivals` with what a text such as "c=4,p[7]=2" gives each input bit. */
bool arrivals_parse(const design *target, const char *source, delay_list *arrivals, failure *error);

/* Brings a model that fits the options `before` (NULL for none) up to date with `after`. */
bool model_update(delay_model *model, const design *target, const options *before,
                  const options *after, failure *error);
bool models_agree(const delay_model *left, const delay_model *right);

/* Whether the present options and rules would give what they give under `past`. */
bool regime_is_current(const exploration *run, const regime *past);

/* The index of the regime of the present options and rules, which is added if it is new. */
uint32_t regime_intern(exploration *run);
/* The index of a regime like the given one that records provenance. */
uint32_t regime_with_provenance(exploration *run, uint32_t index);
void regime_free(regime *past);

#endif
