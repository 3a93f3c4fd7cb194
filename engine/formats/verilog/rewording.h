/* Rewords legal Verilog that Yosys's own parser gets wrong or refuses. The simulator reads the
 * user's wording, so the second reading checks each of these too. */
#pragma once

#include "engine/formats/project/project.h"

/* `source` is the text of that file of the project. The caller frees the result. Every line keeps
 * its number. */
char *reworded_for_yosys(const project *sources, uint32_t file, const char *source);

/* Whether rewording has anything to mend at this port. */
bool wide_port_takes_expression(const project *sources, const wide_port *wide);
