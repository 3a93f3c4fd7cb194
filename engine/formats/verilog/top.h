/* Chooses the module to read. */
#ifndef ENGINE_FORMATS_VERILOG_TOP_H
#define ENGINE_FORMATS_VERILOG_TOP_H

#include "engine/formats/verilog/modules.h"
#include "engine/formats/verilog/project.h"

/* The module that the request names or else the only one that has outputs and that no other such
 * module instantiates. The name lasts as long as `modules`. Else fails with a list, and is NULL. */
const char *top_choose(const project *sources, module_index *modules, failure *error);

#endif
