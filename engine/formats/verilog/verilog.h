/* Reads a combinational Verilog or SystemVerilog module. */
#ifndef ENGINE_FORMATS_VERILOG_VERILOG_H
#define ENGINE_FORMATS_VERILOG_VERILOG_H

#include "engine/formats/source.h"

/* As `design_load`, for a Verilog file. */
design *design_from_verilog(const char *path, const char *top, cancel_flag cancel, failure *error);

/* Reads the file as above, runs Yosys `commands` on the top module, and appends to `out` the bytes
 * of the file `output_name` that they write. The commands must hold nothing of the user's. */
bool verilog_run_yosys(const char *path, const char *top, const char *commands,
                       const char *output_name, text *out, cancel_flag cancel, failure *error);

#endif
