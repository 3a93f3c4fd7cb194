/* Chooses the module to read. */
#ifndef ENGINE_FORMATS_VERILOG_TOP_H
#define ENGINE_FORMATS_VERILOG_TOP_H

#include "engine/formats/verilog/yosys.h"

/* The key in `modules` of the module named `wanted` or, if that is NULL, of the only one that has
 * outputs and that no other such module instantiates. Else fails with a list, and returns NULL. */
const char *top_choose(const staging *stage, json_t *modules, const char *wanted, failure *error);

#endif
