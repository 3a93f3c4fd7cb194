/* What the commands that add an iteration do before and after it. */
#pragma once

#include "tui/commands/command.h"

bool before_iterations(session *shell, reply *out);
/* Shows the progress, and writes a snapshot if one is wanted. */
bool after_iteration(session *shell, reply *out);
/* Says where the run is, and what its one new iteration did. */
void say_iteration(session *shell, reply *out);
