/* The ports of a module, as they were declared. */
#pragma once

#include "engine/formats/verilog/elaboration.h"
#include "engine/logic/terms/design.h"

/* Adds the module's ports to `target`. Refuses an inout, too many bits, and a lack of outputs. */
bool ports_declare(design *target, const project *sources, json_t *module, failure *error);
