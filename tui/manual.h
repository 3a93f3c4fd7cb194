/* The documentation that is made from the tables of flags, commands, views and options. */
#pragma once

#include "engine/base/failure.h"

/* Appends what `--help` prints. */
void manual_usage(text *out);

/* Appends the man page (`man`), the bash completion (`bash`) or the tables of tui/README.md
 * (`markdown`). */
bool manual_generate(text *out, const char *kind, failure *error);
