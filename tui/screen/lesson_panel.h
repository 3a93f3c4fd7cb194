/* The page of the lesson being taken, beside or under the live view. */
#pragma once

#include "tui/screen/explorer.h"

/* Takes the panel's room out of the body, if there is a page to show. */
void lesson_panel_lay_out(explorer *screen, const canvas *frame);
void lesson_panel_draw(canvas *frame, const explorer *screen);
