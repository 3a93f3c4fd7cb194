/* The part of a netlist between some signals and a cut below them. What holds for every value of
 * the cut's wires holds in the whole netlist, however the cut was chosen. */
#pragma once

#include "engine/proof/xag.h"

/* Starts zeroed, but for `circuit`, and serves for one window after another. */
typedef struct {
    const xag *circuit;
    id_list roots;  /* literals */
    id_list leaves; /* the cut, oldest first */
    id_list inner;  /* the wires above it */
    id_list places; /* by wire; 0 outside the window */
} window;

/* Begins with the roots themselves as the cut. */
void window_start(window *view, id_span roots);
void window_free(window *view);

/* Moves the cut down to inputs and wires that `stops` marks, or NULL for inputs alone. False if it
 * is not there when the window has `gate_limit` gates. */
bool window_descend(window *view, const bool *stops, uint32_t gate_limit);

/* Moves the cut down wherever that leaves it no wider, so that paths which meet again do so inside.
 */
void window_tighten(window *view);

/* Moves the cut past its `count` oldest gates. False if it had only inputs left. */
bool window_widen(window *view, uint32_t count);

/* Moves the cut past one gate: that whose logic soonest meets another leaf's, since two leaves that
 * depend on each other hide facts. False if no two meet nearby. */
bool window_refine(window *view);

/* Whether a gate above the first window's cut is in the second, above or on its cut. */
bool windows_overlap(const window *first, const window *second);

/* The window as a netlist of its own: the leaves are its inputs and the roots its outputs. */
xag window_extract(window *view);
