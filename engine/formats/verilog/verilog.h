/* Reads a Verilog or SystemVerilog module. */
#pragma once

#include "engine/formats/project/project.h"
#include "engine/logic/terms/design.h"

/* Settles the project's top module and unused ones, and appends the version of Yosys. */
bool verilog_choose_top(project *sources, text *version, cancel_flag cancel, failure *error);

/* The design of that top module, on the heap; NULL on failure. Appends Yosys's warnings. */
design *design_from_verilog(project *sources, string_list *warnings, cancel_flag cancel,
                            failure *error);

/* Runs Yosys `commands` on the top module, for as long as they take, and appends to `out` the bytes
 * of the file `output_name` that they write. The commands must hold nothing of the user's. */
bool verilog_run_yosys(const project *sources, const char *commands, const char *output_name,
                       text *out, cancel_flag cancel, failure *error);
