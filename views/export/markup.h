/* What the pictures share: their colours, and keeping a user's names as plain text. */
#pragma once

#include "engine/flow/inspect.h"

/* Blue and orange stay apart for colour-blind readers. */
#define INK "#1f2933"
#define GREY "#6b7785"
#define PALE_GREY "#b4bdc7"
#define BLUE "#1c62b9"
#define PALE_BLUE "#dbeafe"
#define ORANGE "#c8560b"
#define PALE_ORANGE "#ffe0b8"
#define PALE_GREEN "#d8f0dc"
#define FONT "Helvetica,Arial,sans-serif"

/* Appends any bytes as the text of an XML element or attribute. */
void markup_xml(text *out, const char *string);
/* The same for an HTML-like label in DOT, where backslashes have a meaning too. */
void markup_dot(text *out, const char *string);
/* About how many Latin letters wide a string is drawn, whatever the locale. */
uint32_t markup_width(const char *string);

/* Append "r[4]" or "r[0]..r[7]", and a leaf's name or an operator's, as `markup_dot` would. */
void markup_outputs(text *out, const design *target, uint32_t first_bit, uint32_t width);
void markup_symbol(text *out, const design *target, symbol label);

/* Begins a digraph in the common style. The caption's two lines are markup. */
void markup_begin_graph(text *out, const char *title, const char *legend);
