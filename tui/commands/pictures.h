/* The numbered pictures that the option `dot-snapshots` asks for. */
#ifndef TUI_COMMANDS_PICTURES_H
#define TUI_COMMANDS_PICTURES_H

#include "tui/session/session.h"

/* Writes the present iteration's snapshot, if the option is set: `step.svg` gives `step-0007.svg`.
 */
bool snapshot_write(session *shell, failure *error);

#endif
