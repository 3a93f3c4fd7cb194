/* Refuses what can be neither rewritten nor passed through, naming the construct and its line. */
#pragma once

#include "engine/formats/verilog/elaboration.h"

/* Fails if an elaborated module has a loop, a tri-state driver or the like. */
bool constructs_check(const project *sources, json_t *module, failure *error);

/* Fails, for a cell in a loop that has this `src` attribute. */
bool constructs_refuse_loop(const project *sources, const char *source, failure *error);
