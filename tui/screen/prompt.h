/* The prompt: readline edits the line, and the screen draws it. There is one, as readline has. */
#pragma once

#include "tui/screen/terminal.h"
#include "tui/session/session.h"

/* Commands have completion and history; a search has neither. */
typedef enum { PROMPT_CLOSED, PROMPT_COMMAND, PROMPT_SEARCH } prompt_kind;

/* Reads the history of commands; `prompt_stop` trims its file. */
void prompt_start(session *shell);
void prompt_stop(void);

void prompt_open(prompt_kind kind, const char *beginning);
/* Drops the line. */
void prompt_close(void);
prompt_kind prompt_state(void);

/* Edits the line. Returns it, for the caller to free, once Enter has closed the prompt. */
char *prompt_feed(const input *pressed);

/* Draws the line, scrolled so that the cursor is on the canvas, and returns the cursor's column. */
uint32_t prompt_draw(canvas *line);
/* What the last Tab offered, if it could not decide. */
const string_list *prompt_offers(void);
