/* The key bar: the keys that matter most just now, as many as there is room for. */
#ifndef TUI_SCREEN_KEYBAR_H
#define TUI_SCREEN_KEYBAR_H

#include "tui/screen/explorer.h"

/* Each key is a spot whose id is that key. */
void keybar_draw(canvas *bar, const explorer *screen);

#endif
