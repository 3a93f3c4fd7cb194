/* Guards the one step that the proof of a netlist does not cover: from the module to its terms. */
#pragma once

#include "engine/formats/verilog/rtl.h"
#include "engine/logic/terms/design.h"

/* Simulates the cells, by long addition and multiplication, beside the design's terms: on every
 * input if there are few, else on seeded samples. Fails with the inputs on which they differ. */
bool crosscheck(const design *target, const rtl_module *flat, const char *file, failure *error);
