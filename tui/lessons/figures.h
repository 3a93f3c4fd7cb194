/* The figures of a lesson, such as {gates}, which the engine works out when they are wanted. */
#ifndef TUI_LESSONS_FIGURES_H
#define TUI_LESSONS_FIGURES_H

#include "tui/session/session.h"

/* Appends `source` with each {figure} replaced by its present value. */
bool figures_expand(text *out, session *shell, const char *source, failure *error);

#endif
