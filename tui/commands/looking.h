/* How commands name a class of the present graph, and show a view. */
#pragma once

#include "tui/commands/command.h"

/* Reads a class's number (`12`, `c12`, `#12`), an output bit (`r[4]`) or a term. */
bool argument_class(exploration *run, const char *typed, class_id *owner, failure *error);

/* The terminal's width, or a fixed one if standard output is not a terminal. */
uint32_t output_width(void);

/* Replies with the session's present view as text, unless there is a screen to draw it. */
void show_view(session *shell, reply *out);
