/* The table of views, and how they are drawn and steered. */
#pragma once

#include "views/classes/census.h"

extern const view overview_view, array_view, rows_view, classes_view, delay_view, rules_view,
    circuit_view, history_view, compare_view, timing_view, changes_view, parts_view, egraph_view,
    term_view;

/* The overview is first; on the screen, a view's key is its index plus one, 0 for the tenth,
 * `d` for the changes, which are a diff, `P` for the parts and `E` for the e-graph. */
uint32_t view_count(void);
const view *view_at(uint32_t index);
static inline char view_key(uint32_t index) {
    return "1234567890dPE"[index];
}
/* Fails, suggesting a name, if there is no such view. */
const view *view_named(const char *name, failure *error);

view_state view_state_create(void);
void view_state_free(view_state *state);
/* Forgets all but the view that is shown. Call it when another design is loaded. */
void view_state_reset(view_state *state);
/* The same, but a design that is optimised in parts opens on their list, and no other does. */
void view_state_open(view_state *state, const exploration *run);

/* The design's arithmetic, which lasts as long as the moment is the present. */
const part_list *parts_listed(const exploration *run, view_state *state);

void view_draw(const view *shown, canvas *page, exploration *run, view_state *state);
/* Appends the whole of a view as text, laid out for `width` columns. */
void view_print(text *out, const view *shown, exploration *run, view_state *state, uint32_t width,
                bool unicode);

/* Selects a class, an output bit, a term or a rule, with what it stands for in the other views. */
void view_select(view_state *state, exploration *run, view_target chosen);
/* Clears the selection, and the marks of `find`. */
void view_deselect(view_state *state);
/* Selects a class of the present graph and shows its nodes in the classes view. */
void view_open_class(view_state *state, exploration *run, class_id owner);
/* Marks these classes of the present graph, in any order, in every view. */
void view_mark_found(view_state *state, exploration *run, id_span owners);

/* Draws the status line: design, phase, round, iteration, sizes, delay and stop reason. */
void view_draw_status(canvas *page, exploration *run, view_state *state);
/* Appends one plain sentence on what the last step did. */
void view_describe_step(text *out, exploration *run);

/* Gives the design's vocabulary the names that the views show at present, for messages to print.
 * With `is_for_reading`, also those that only commands take. */
void view_teach_names(exploration *run, view_state *state, bool is_for_reading);
