/* Reads UTF-8 into what a terminal may safely show, whatever the locale. */
#ifndef VIEWS_GLYPHS_H
#define VIEWS_GLYPHS_H

#include "engine/base/text.h"

/* Reads one character and moves past it. What is malformed, controls the terminal or has no width
 * of its own comes back as `?`, and a tab as a space. */
uint32_t glyph_read(const char **cursor);
/* The nearest ASCII character. */
uint32_t glyph_ascii(uint32_t code);
uint32_t glyph_width(uint32_t code);
void glyph_print(text *out, uint32_t code);

/* How many columns a string takes on a canvas. */
uint32_t glyphs_width(const char *string, bool unicode);

#endif
