/* Damages a saved exploration so that it is still JSON, which changing bytes seldom does. */
#pragma once

#include "engine/base/text.h"

/* Appends the file without its checksum and with one value changed, copied over or removed. False
 * if the bytes are not a JSON object. */
bool damage_saved(const char *bytes, size_t count, uint64_t seed, text *out);
