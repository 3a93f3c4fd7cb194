/* Drives the explorer on a real terminal: a shell in a private tmux server, with a pinned size,
 * locale and home. Every check polls the screen, so no test depends on how fast the machine is. */
#pragma once

#include "tests/support/program.h"

/* Starts `ENVIRONMENT optimult ARGUMENTS` as a job of the shell. */
void tmux_start(unsigned columns, unsigned lines, const char *environment, const char *arguments);
/* Ends the server. It has the form of a cmocka teardown. */
int tmux_stop(void **state);

/* Runs a tmux command on that server, and returns what it printed, for `free`. */
char *tmux_command(const char *const *arguments);
#define TMUX(...) free(tmux_command(ARGUMENTS(__VA_ARGS__)))
/* Keys by tmux's names: "s", "Enter", "C-c". */
#define PRESS(...) TMUX("send-keys", "--", __VA_ARGS__)
/* Types a line and Enter. */
void tmux_enter(const char *line);
void tmux_resize(unsigned columns, unsigned lines);
/* Clicks the first character of some text on the screen. */
void tmux_click(const char *part);
void tmux_signal(int number);

/* These wait, and fail the test with a picture of the screen if it never comes about. */
void expect_shown(const char *part);
void expect_gone(const char *part);
/* The program has ended with this status and has left the terminal as it found it. */
void expect_exit(int status);
/* The shell has the terminal, as it had it before. */
void expect_terminal_restored(void);
