/* The numbered pictures that the option `dot-snapshots` asks for. */
#pragma once

#include "tui/session/session.h"

/* Writes the present iteration's snapshot, if the option is set: `step.svg` gives `step-0007.svg`.
 */
bool snapshot_write(session *shell, failure *error);
