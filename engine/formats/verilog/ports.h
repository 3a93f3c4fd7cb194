/* The ports of a module, as they were declared. */
#ifndef ENGINE_FORMATS_VERILOG_PORTS_H
#define ENGINE_FORMATS_VERILOG_PORTS_H

#include "engine/formats/verilog/elaboration.h"
#include "engine/terms/design.h"

/* Adds the module's ports to `target`. Refuses an inout, too many bits, and a lack of outputs. */
bool ports_declare(design *target, const project *sources, json_t *module, failure *error);

#endif
