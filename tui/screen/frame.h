/* Lays out and draws the whole screen: status line, tabs, body, sentence, key bar and prompt. */
#pragma once

#include "tui/screen/explorer.h"

/* Sets the body's place and size for the terminal as it is now. */
void frame_lay_out(explorer *screen);
void frame_paint(explorer *screen);

/* Whether the message fits under the body, or else needs the body for itself. */
bool frame_has_room_for_message(const explorer *screen);
void frame_draw_message(canvas *page, const explorer *screen);
