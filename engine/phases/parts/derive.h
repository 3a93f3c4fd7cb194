/* Explores small designs aside, each once. */
#pragma once

#include "engine/rules/context.h"

/* Explores a design, which it frees, unless one with this identity and these surroundings has been,
 * under these options and rules. NULL if it does not come down to gates. */
const derivation *derive_once(const rule_context *now, uint64_t identity, design *target,
                              const options *settings);

/* The derivation in a lemma of the context's design; NULL if it is malformed. */
const derivation *derivation_in(const rule_context *now, lemma claim);

/* When each bit of a derivation's result settles. */
delay_list derivation_times(const derivation *found, const delay_list *arrivals, uint32_t *gates);
