/* Flip-flops start as x in a simulator, and a reset clears that only if it forces each gate on its
 * way to them. Equal functions differ in this, so the annealer keeps each net forced that is. */
#pragma once

#include "engine/phases/mapping/anneal/edit.h"

/* Brings every net's `forced` up to date, on a sorted board with flip-flops. */
void board_find_forced(board *work);

/* For an edit that has been weighed. It also fills in `forced` for the new nets. */
bool edit_keeps_forced(edit *change);
