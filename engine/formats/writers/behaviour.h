/* Writes a specification as the Verilog that a person would hand to a synthesis tool. */
#pragma once

#include "engine/logic/terms/design.h"

/* Appends a module with the design's ports, whose products and sums are `*` and `+`. */
void behaviour_print(text *out, const design *original);
