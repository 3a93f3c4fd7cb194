/* Makes small legal modules that lean on Verilog's rules for widths and signs. */
#pragma once

#include <stdint.h>

/* The module `generated`, with parameters, functions, loops, casts, indexed selects and submodules.
 * The caller frees it. */
char *random_module(uint64_t seed);
