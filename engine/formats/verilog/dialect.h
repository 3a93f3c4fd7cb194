/* Names the SystemVerilog that Yosys's own parser is known to lack. */
#ifndef ENGINE_FORMATS_VERILOG_DIALECT_H
#define ENGINE_FORMATS_VERILOG_DIALECT_H

#include "engine/formats/verilog/places.h"

/* Such a construct on a line at which Yosys has stopped, as a noun phrase; or NULL. */
const char *dialect_construct_at(source_place place);

#endif
