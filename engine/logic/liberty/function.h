/* A Liberty pin's `function`, as a truth table. */
#pragma once

#include "engine/logic/cells/shape.h"
#include "engine/logic/liberty/liberty.h"

/* Variable i is `pins[i]`. False if the formula is malformed or names anything else. */
bool liberty_function(liberty_text formula, const liberty_text *pins, uint32_t count,
                      small_truth *function);
