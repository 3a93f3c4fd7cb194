/* Writes a netlist of library cells as structural Verilog. */
#pragma once

#include "engine/logic/mapped/mapped.h"

/* `bound` is from `mapped_bind`. The lines of `header`, which may be NULL, become a comment. */
void cells_print(text *out, const mapped_netlist *cells, const library_cell **bound,
                 const design *target, const char *header);
