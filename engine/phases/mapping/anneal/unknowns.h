/* Flip-flops start as x in a simulator, and equal functions differ in whether they clear that. A
 * reset does only if it forces each gate on its way, and an enable only if the old value does not
 * come round both as it is and inverted. The annealer makes no net worse in either way. */
#pragma once

#include "engine/phases/mapping/anneal/edit.h"

/* Brings every net up to date, on a sorted board with flip-flops. */
void board_trace_unknowns(board *work);

/* For an edit that has been weighed. It also traces the new nets. */
bool edit_clears_unknowns(edit *change);
