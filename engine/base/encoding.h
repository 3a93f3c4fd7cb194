/* Turns text, however an editor saved it, into the one form that the readers take. */
#pragma once

#include "engine/base/text.h"

/* Appends UTF-8 with LF line ends, plain spaces and no invisible marks. Reads UTF-8, and UTF-16 and
 * UTF-32 with or without a byte-order mark; a byte that is not UTF-8 is taken as Latin-1. Returns
 * false, appending nothing, if the bytes are not text. */
bool decode_text(const char *bytes, size_t count, text *out);
