/* The pre-pass: splits wide products into small ones, and reuses one optimised block per shape. */
#pragma once

#include "engine/rules/phase.h"

extern const phase_policy divide_policy;
extern const rule_group divide_rules;

/* Whether a design has a product that the pre-pass would divide. */
bool divide_is_wanted(const design *target, const options *settings);
