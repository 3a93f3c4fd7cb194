/* Looks for values of a rule's variables, allowed by its guard, on which its sides differ. */
#pragma once

#include "engine/rules/rule_syntax.h"

/* Tries all values of the bits, small and sampled values of the integers, and a few lengths of the
 * rests and sizes of the amounts, in bounded time. If the rule fails, appends the counterexample
 * and what to do about it to `evidence`. */
bool rule_is_sound(const rule_syntax *syntax, const design *target, text *evidence);
