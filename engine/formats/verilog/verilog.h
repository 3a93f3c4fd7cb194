/* Reads a combinational Verilog or SystemVerilog module. */
#ifndef ENGINE_FORMATS_VERILOG_VERILOG_H
#define ENGINE_FORMATS_VERILOG_VERILOG_H

#include "engine/formats/source.h"

/* As `design_load`, for a Verilog file. */
design *design_from_verilog(const char *path, const char *top, cancel_flag cancel, failure *error);

#endif
