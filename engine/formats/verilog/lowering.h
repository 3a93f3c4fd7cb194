/* Turns a module's cells into terms. Additions and products that feed each other become one word
 * wherever no bit is lost between them; everything else is gates on the bits of words. */
#pragma once

#include "engine/formats/verilog/rtl.h"
#include "engine/logic/terms/design.h"

/* Fills in the outputs of `target`, which has its ports. Refuses arithmetic beyond the limits. */
bool lower_module(design *target, const rtl_module *flat, const project *sources, failure *error);
