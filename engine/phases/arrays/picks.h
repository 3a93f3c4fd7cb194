/* The first picks of phase 1, made from the leaves up, and walks along picks. */
#pragma once

#include "engine/rules/view.h"

/* Fills in a pick for every class. A bit gets its earliest node. A sum gets its plainest form: the
 * one with the fewest products, `pick`s and `trunc`s, and then the earliest bits. So an array means
 * the same bits however far the rules have got with its columns. */
void picks_from_leaves(const graph_view *now, extraction *out);

/* Whether a node is a gate, a cell, an input, 0 or 1 with no arithmetic under it, or a row of such.
 */
bool picks_finish_node(const graph_view *now, const pick *picks, node_id node);

/* A set of classes that grows along picks. Zero it, and release it with `pick_cone_free`. */
typedef struct {
    ARRAY(bool) holds; /* by class */
    id_list members;
    uint32_t gates;
} pick_cone;

/* Adds a class and those under it. */
void pick_cone_add(pick_cone *cone, const egraph *graph, const pick *picks, class_id root);
bool pick_cone_holds(const pick_cone *cone, class_id owner);
/* Empties it in time proportional to its size. */
void pick_cone_clear(pick_cone *cone);
void pick_cone_free(pick_cone *cone);
