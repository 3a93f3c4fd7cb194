/* The key bar: the keys that matter most just now, as many as there is room for. */
#pragma once

#include "tui/screen/explorer.h"

/* Each key is a spot whose id is that key. */
void keybar_draw(canvas *bar, const explorer *screen);
