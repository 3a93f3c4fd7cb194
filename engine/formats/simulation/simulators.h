/* Runs a module in Icarus Verilog or Verilator, which share nothing with Yosys. */
#pragma once

#include "engine/formats/project/project.h"
#include "engine/formats/simulation/responses.h"

typedef enum { SIMULATOR_NONE, SIMULATOR_ICARUS, SIMULATOR_VERILATOR, SIMULATOR_COUNT } simulator;

/* "none", "icarus" and "verilator". */
extern const char *const simulator_names[SIMULATOR_COUNT];
/* For a sentence. */
extern const char *const simulator_titles[SIMULATOR_COUNT];

/* Both fill in the outputs of `table`, after the bench's `opening`. They fail with FAILURE_INPUT
 * and a short reason if the simulator is missing or cannot run the module, and with FAILURE_CHECK
 * if it finds other ports. */

bool simulate_project(simulator tool, const project *sources, const design *target,
                      const char *opening, responses *table, cancel_flag cancel, failure *error);

/* In Icarus. `module` is the text of a netlist, as it will be written. */
bool simulate_written(const char *module, const design *target, const char *opening,
                      responses *table, cancel_flag cancel, failure *error);
