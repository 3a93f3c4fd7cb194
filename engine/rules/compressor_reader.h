/* Turns a rule of the [compressors] section into the description of a cell. */
#pragma once

#include "engine/rules/reader.h"

/* Checks the two sides' forms and sets the syntax's `cell`, whose pins are in order of speed. The
 * variables become bits, by guards. Whether the sides are equal is for the soundness check. */
bool compressor_read(rule_reader *reader, const side_reading *left, const side_reading *right);
