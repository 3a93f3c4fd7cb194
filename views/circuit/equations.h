/* The best design as equations: its finished bits, with names for the terms that are shared. */
#pragma once

#include "views/circuit/cells.h"
#include "views/common/signals.h"

typedef struct {
    const design *target;
    id_list outputs; /* by output bit: its term, or NO_TERM while it is part of a sum */
    signal_table signals;
    cell_map cells;
    id_list numbers; /* by position in the cone: N for the term called tN, or 0 */
    id_list named;   /* those terms, in order */
} equation_set;

/* For the present moment. It belongs to the state's cache. */
const equation_set *equations_of(exploration *run, view_state *state);

/* The cell output that a term is, as "FA3.sum" or "~TA1[2]", or else nothing. */
caption equation_role(const equation_set *set, term_id term);
caption equation_role_name(const equation_set *set, cell_role role, bool is_inverted);
cell_style equation_style(const equation_set *set, term_id term);
/* "FA3" */
caption equation_cell_name(const equation_set *set, uint32_t cell_index);

/* Writes a term as other equations refer to it: by its name if it has one. */
void draw_reference(canvas *page, const equation_set *set, term_id term, bool is_nested);
/* Writes what a term is made of. */
void draw_definition(canvas *page, const equation_set *set, term_id term);
/* Writes " → 1" under `eval`. */
void draw_value(canvas *page, const equation_set *set, phased_term bit);
/* Makes what was written since column `from` stand for the term. */
void mark_term(canvas *page, const equation_set *set, uint32_t from, term_id term);

/* "t7" */
caption equation_term_name(const equation_set *set, uint32_t number);
/* "n57": what a gate that has no other name is called. */
caption equation_gate_name(const equation_set *set, term_id term);
