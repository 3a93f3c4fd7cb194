/* Chooses the dots that an adder is to be put on, and says what is wrong with a choice. */
#pragma once

#include "views/array/diagram.h"

/* The dot with a serial number, or NULL. `diagram`, which may be NULL, gets its array. */
const dot *dot_with_serial(const diagram_set *set, uint32_t serial, const dot_diagram **diagram);

bool dot_is_marked(const view_state *state, const dot *bit);
/* Marks a dot, or takes its mark off. Fails if it cannot join those that are marked. */
bool dot_toggle_mark(exploration *run, view_state *state, uint32_t serial, failure *error);
/* Appends a line on the marked dots, if there are any. */
void describe_marks(text *out, const diagram_set *set, const view_state *state);

/* Fails, with the reason, unless an array of the best design still has bits to add. */
bool arrays_take_adders(exploration *run, view_state *state, failure *error);

/* Finds the lowest column in which each of these terms is a dot that no adder has taken, unless
 * `*column` names one already. If a term is no dot at all, `*stranger` gets its index, and else
 * NO_ID. That is no failure: the e-graph may hold the array in a form that has it. */
bool dots_find_column(exploration *run, view_state *state, id_span bits, uint32_t *column,
                      uint32_t *stranger, failure *error);

/* Appends the best delay that the user's adders leave within reach, beside the optimiser's own. */
void describe_outlook(text *out, const pinned_list *pins);
