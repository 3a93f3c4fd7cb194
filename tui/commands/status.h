/* Where a run stands, for the replies of commands that move it. */
#pragma once

#include "tui/commands/command.h"

/* Sets the JSON fields of `status`. */
void reply_status_fields(reply *out, const exploration *run);

/* Appends "iteration 7, phase 1, round 2: 912 nodes in 300 classes, depth 9". */
void status_line(text *out, const exploration *run);
