/* The figures of a lesson, such as {gates}, which the engine works out when they are wanted. */
#pragma once

#include "tui/commands/command.h"
#include "tui/lessons/course.h"

/* They are not known without a design, or in plain mode. */
design_figures figures_measure(const exploration *run);

/* Appends `source` with each {figure} replaced by its value. */
bool figures_expand(text *out, session *shell, const char *source, failure *error);

/* Runs a lesson's own commands without showing their replies, and returns the fields of the last,
 * for `json_decref`. NULL on failure. */
json_t *commands_run_quietly(session *shell, const char *file, uint32_t line, const char *script,
                             failure *error);
