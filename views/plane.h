/* Phase 3's way through the plane of delay and area, for the history view. */
#pragma once

#include "views/common/state.h"

/* Draws exactly `lines` lines, of which there are at least 3. Some moment must be in cells. */
void draw_plane(canvas *page, const exploration *run, uint32_t selected, uint32_t lines);
