/* Makes a design safe to simulate: able to compute, and to do nothing else. */
#pragma once

#include "engine/base/text.h"

/* Appends preprocessed Verilog without its comments, its calls of system tasks and functions other
 * than those known to be pure, its imports from C, and directives that could bring any of them
 * back. $readmemh and $readmemb can read only the staged copies of `tables`, which are numbers of
 * files. */
void verilog_make_harmless(text *out, const char *source, id_span tables);
