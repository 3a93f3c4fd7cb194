/* What the keys do that are not commands: moving, choosing, searching and changing the view. */
#pragma once

#include "tui/screen/explorer.h"

/* `how` is a number from the key's row in the table. */
typedef void key_action(explorer *screen, int how);

key_action act_move;       /* `how` is a motion */
key_action act_open;       /* what the cursor is on */
key_action act_return;     /* from a reply, a class or the menu; else clears the selection */
key_action act_turn_view;  /* `how` views on */
key_action act_prompt;     /* `how` is a prompt_kind */
key_action act_search_on;  /* backwards if `how` is negative */
key_action act_run_extent; /* to the end of the round, or of the phase if `how` is 1 */
key_action act_turn_page;  /* of the lesson; back if `how` is negative */
key_action act_coach;      /* with a hint, or if `how` is 1 with the solution */
key_action act_mark;       /* the dot under the cursor, for an adder */
key_action act_choose_adder, act_answer, act_sort, act_filter, act_evaluate, act_menu, act_redraw;

/* A click at a place in the body selects; another on the same thing opens it. On a free dot of the
 * array view it puts a mark, or takes it off. */
void act_click(explorer *screen, uint32_t line, uint32_t column);
