/* Holds the design that Yosys read, and the netlists made from it, against what a simulator makes
 * of the user's own source. Each check fails with FAILURE_CHECK, the inputs and both values. */
#pragma once

#include "engine/formats/source.h"

/* The values of the option `source-check`. */
typedef enum {
    SOURCE_CHECK_AUTO,
    SOURCE_CHECK_ICARUS,
    SOURCE_CHECK_VERILATOR,
    SOURCE_CHECK_OFF
} source_check_choice;

/* Replaces the source's second reading, or fails and leaves it. A simulator that cannot read the
 * source is a failure only if it was asked for by name. Does nothing without Verilog files. */
bool second_reading_make(design_source *source, const design *target, source_check_choice choice,
                         cancel_flag cancel, failure *error);
void second_reading_free(second_reading *second);

/* Compares a netlist with the source on all the inputs that were simulated. One with storage is run
 * in Icarus, cycle by cycle; if that shows nothing, the source no longer counts as checked. */
bool second_reading_check_netlist(design_source *source, const design *target,
                                  const netlist *circuit, cancel_flag cancel, failure *error);

/* Has Icarus run the Verilog text of a netlist too, on as many of those inputs as its size allows.
 */
bool second_reading_check_verilog(const design_source *source, const design *target,
                                  const char *module, uint32_t gates, cancel_flag cancel,
                                  failure *error);

/* Appends "icarus", "verilator" or "none (WHY)". */
void second_reading_describe(text *out, const second_reading *second);
