/* How commands name a class of the present graph. */
#ifndef TUI_COMMANDS_LOOKING_H
#define TUI_COMMANDS_LOOKING_H

#include "tui/commands/command.h"

/* Reads a class's number (`12`, `c12`), an output bit (`r[4]`) or an input bit (`p2`). */
bool argument_class(const exploration *run, const char *typed, class_id *owner, failure *error);

#endif
