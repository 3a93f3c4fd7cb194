/* Division by a constant as a product with its reciprocal, which the engine can then optimise. */
#pragma once

#include "engine/formats/verilog/rtl.h"

/* Appends to `steps` the cells that give a division's output, with new nets from its `net_count`
 * on. Above its low `digits` bits, the dividend only repeats its sign. */
void division_expand(const rtl_cell *cell, uint32_t digits, bool may_be_negative,
                     rtl_module *steps);
