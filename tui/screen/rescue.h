/* Restores the terminal when a signal ends or stops the program. */
#pragma once

#include <termios.h>

/* A fatal signal first writes `farewell`, which must last, and sets `modes`. Around a stop, after
 * ncurses has set up its own handling of it, `pause` and `resume` are written. */
void rescue_install(const struct termios *modes, const char *farewell, const char *pause,
                    const char *resume);
void rescue_remove(void);
