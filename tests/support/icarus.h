/* Compares two Verilog files by simulating them with Icarus Verilog. */
#pragma once

#include "engine/logic/terms/design.h"

/* Fails the test unless both files hold a module with the name and ports of `shape`, and the two
 * agree on every input (up to 10 input bits) or on seeded samples and corner cases. An output bit
 * that is x or z in `original` may be anything. */
void expect_same_in_icarus(const design *shape, const char *original, const char *result);

/* Likewise for a module with storage, on both edges of its input `clk`. An input of one bit whose
 * name has "_n" is mostly 1, and any other mostly 0. */
void expect_same_over_cycles(const char *original, const char *result);

/* The same for a result in a library's cells, whose models are Yosys's reading of that library.
 * Its flip-flops start as x, or else at 0. */
void expect_same_in_cells(const char *original, const char *result, const char *library,
                          bool start_unknown);
