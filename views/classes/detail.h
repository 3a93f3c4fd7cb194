/* One class of the present graph in full, and the pieces of it that the list shows too. */
#pragma once

#include "views/common/figures.h"
#include "views/common/state.h"

/* Draws the last class in `state->opened`: its nodes, and the nodes that use it. */
void draw_class_detail(canvas *page, exploration *run, view_state *state);

/* What the other views call the class; empty if they do not. */
caption class_name(const exploration *run, view_state *state, class_id owner);
/* Appends that name and the class's best term, as deep as fits in about `room` bytes. */
void class_sketch(text *out, const exploration *run, view_state *state, class_id owner,
                  uint32_t room);
/* "3", "~7" for an estimate, or "" if it has none. */
caption class_delay(const graph_state *present, class_id owner);
/* "bit", "= 1", "0..49", or "" without an analysis. */
caption class_range(const graph_state *present, class_id owner);
