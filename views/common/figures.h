/* Numbers and short names as the views write them, and bar charts. */
#pragma once

#include "engine/flow/inspect.h"
#include "views/common/canvas.h"

/* A short string by value, which lasts to the end of the expression that asks for it. */
typedef struct {
    char string[48];
} caption;

PRINTF_LIKE(1) caption caption_format(const char *format, ...);

/* "12,345" */
caption figure_count(uint64_t count);
/* At most four characters: "987", "12k", "1.2M". */
caption figure_compact(uint64_t count);
/* "1 node", "12,345 nodes", "2 classes" */
caption figure_of(uint64_t count, const char *noun);
/* In gates: "3", "4.5". */
caption figure_delay(delay time);
/* "p2" and "r[4]". A long name loses its start. */
caption figure_input(const design *target, uint32_t bit);
caption figure_output(const design *target, uint32_t bit);
/* "c57", as commands take it; "#57" where that is the name of an input. */
caption figure_class(const design *target, class_id owner);

/* A name that a view makes up, with a suffix if a bit of a port has it. */
caption figure_unlike_ports(const design *target, caption name);

/* The rule that fired most often in a moment's iteration, or NO_ID if none fired. */
rule_id busiest_rule(const moment *past);

/* Draws a bar for `value` on a scale where `most` fills `room` columns. Only 0 draws nothing. */
void draw_bar(canvas *page, cell_style style, const char *glyph, uint64_t value, uint64_t most,
              uint32_t room);
/* The glyph of an upright bar in one of a chart's `lines`, counted from its top. */
const char *upright_bar(uint64_t value, uint64_t most, uint32_t line, uint32_t lines);
