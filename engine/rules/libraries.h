/* The cell library that some options name, read once for an exploration. */
#pragma once

#include "engine/base/memo.h"
#include "engine/logic/mapped/timer.h"
#include "engine/rules/options.h"

/* The `liberty` option or, without one, OSU018. NULL if that is not installed. */
const char *library_paths(const options *settings);

/* It belongs to `known`. NULL on failure. */
const cell_library *library_of(memo *known, const options *settings, failure *error);

/* The library with the driver and the loads that the options ask for. It points into `model`. */
bool timing_setup_of(memo *known, const options *settings, const delay_model *model,
                     timing_setup *out, failure *error);

/* A hash of all that a netlist's figures and its merit depend on. */
uint32_t mapping_conditions(const options *settings);
