/* The keys. Those of commands come from the table of commands, and the rest from one table here;
 * both feed dispatch and the help. */
#pragma once

#include "tui/commands/command.h"
#include "tui/screen/explorer.h"

void keys_press(explorer *screen, int key);
/* The command that a key runs, or NULL. */
const command *keys_command(int key);
/* Appends the list of all keys. */
void keys_describe(text *out);
