/* Reads UTF-8 into what a file may safely hold, or a terminal show. */
#pragma once

#include "engine/base/text.h"

/* Reads one character and moves past it, alike in every locale. What is malformed or a control
 * comes back as `?`, and a tab as a space. */
uint32_t glyph_read_for_file(const char **cursor);
/* The same for a terminal: what has no width of its own in the locale is `?` too. */
uint32_t glyph_read(const char **cursor);
/* The nearest ASCII character. */
uint32_t glyph_ascii(uint32_t code);
uint32_t glyph_width(uint32_t code);
void glyph_print(text *out, uint32_t code);

/* How many columns a string takes on a canvas. */
uint32_t glyphs_width(const char *string, bool unicode);
