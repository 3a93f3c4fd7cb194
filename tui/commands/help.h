/* Pieces of help that the prompt, `--help` and the manual share. */
#pragma once

#include "tui/commands/command.h"

/* Appends a command's name and arguments: "step [N]". */
void command_synopsis(text *out, const command *row);

/* Appends what an option takes: "1 to 64, or auto". */
void option_values(text *out, const option_info *option);

/* The option's first value, as `set` takes it. */
const char *option_initial(const option_info *option);

/* Appends an indented line of two columns, wrapping the second to 80 characters. */
void help_row(text *out, const char *left, uint32_t indent, const char *right);
