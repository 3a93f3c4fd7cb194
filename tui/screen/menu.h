/* The start menu: sample designs and lessons. */
#pragma once

#include "tui/screen/explorer.h"

void menu_fill(explorer *screen);
void menu_free(explorer *screen);
/* Each entry is a spot whose id is its index. */
void menu_draw(canvas *page, const explorer *screen);
