/* Running with no screen: replies go to standard output, messages and progress to standard error.
 */
#pragma once

#include "tui/commands/command.h"

typedef struct {
    bool json;
    const char *only;   /* if not NULL, the one command whose success is printed */
    bool aside;         /* text is a message, not the output */
    double next_report; /* when progress is next shown; 0 until a command has stepped */
} batch_printer;

session_hooks batch_hooks(batch_printer *printer);

/* Reports a failure that no command had, and returns its kind. */
failure_kind batch_fail(const batch_printer *printer, const failure *error);

/* Prints the warnings about a design that no command has loaded. */
void batch_warn(const session *shell);

/* Runs the commands on standard input, each line as it arrives. */
failure_kind batch_run_input(session *shell, const batch_printer *printer);

/* Runs a script file. */
failure_kind batch_run_script(session *shell, const batch_printer *printer, const char *path);

/* Runs to the end, past any breakpoint, and checks and writes the circuit. */
failure_kind batch_deliver(session *shell, batch_printer *printer, const char *path);
