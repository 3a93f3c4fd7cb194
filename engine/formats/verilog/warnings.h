/* What Yosys only warns of: some of it is a fault in the design, and the rest goes to the user. */
#pragma once

#include "engine/formats/verilog/elaboration.h"

/* Refuses a signal with two drivers, and a name that is neither declared nor driven. `drivers` is
 * what `check` says of the logic that the outputs read. */
bool warnings_refuse_faults(const project *sources, const char *log, const char *drivers,
                            failure *error);

/* Appends each warning once, as "file:line: warning: what". `hierarchy` has the wires and instances
 * of each module. Adds to the project's wide ports. */
void warnings_collect(project *sources, const char *log, json_t *hierarchy, string_list *out);
