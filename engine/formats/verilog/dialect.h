/* Names the SystemVerilog that Yosys's own parser is known to lack. */
#pragma once

#include "engine/formats/project/places.h"

/* Such a construct on a line at which Yosys has stopped, as a noun phrase; or NULL. */
const char *dialect_construct_at(source_place place);
