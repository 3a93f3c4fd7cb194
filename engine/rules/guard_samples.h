/* What a guard says about single values of a rule's variables, for the check of its soundness. A
 * test passes on what is known of whole classes, so it may pass where, for one input, it looks
 * false. */
#pragma once

#include "engine/logic/terms/simulate.h"
#include "engine/rules/rule_syntax.h"

/* One lane of a rule's simulated instance. */
typedef struct {
    const rule_syntax *syntax;
    const simulation *run;
    const id_list *values; /* the terms of each variable */
    const term_id *terms;  /* of the guard's own that are no bare variable */
    uint32_t constants;    /* a mask of the variables whose classes have one value */
    uint32_t lane;
} guard_samples;

/* These give masks of samples: those that a match which passes the guard can have, and those on
 * which the guard, read of the values alone, is true. */
uint64_t guard_may_pass(const guard_samples *at);
uint64_t guard_seems_to_pass(const guard_samples *at);

/* If a sample of the lane is among the first and not the second, appends why. */
void guard_excuse(text *out, const guard_samples *at, const design *target, uint32_t sample);

uint64_t samples_above_one(const simulation *run, term_id term, uint32_t lane);
uint64_t samples_differing(const simulation *run, term_id first, term_id second, uint32_t lane);
