/* Writes a netlist of two-input gates in any of the formats. */
#pragma once

#include "engine/logic/netlist/netlist.h"

/* Appends the circuit with the design's ports. The lines of `header` become a comment. */
void netlist_print(text *out, const netlist *circuit, const design *target, netlist_format format,
                   const char *header);

/* Appends each line, which may be NULL, after a marker such as "// ". */
void print_comment(text *out, const char *marker, const char *lines);
