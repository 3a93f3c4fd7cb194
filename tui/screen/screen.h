/* The explorer on a terminal: views, keys and the prompt. */
#pragma once

#include "tui/session/session.h"

/* Runs until the user quits, and restores the terminal. With no design loaded it opens on a menu.
 * Fails only if the terminal cannot be used. */
bool screen_run(session *live, failure *error);
