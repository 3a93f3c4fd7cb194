/* The annealer's moves. Each drafts an edit at one net, or leaves the edit empty or void. */
#pragma once

#include "engine/phases/mapping/anneal/builder.h"

/* The bits of the compressor trees, which may change places within a column. */
typedef struct {
    id_list columns; /* by a bit's number; bits of one column and one tree have the same */
    id_list places;  /* by number: the bit whose sinks it has now */
    id_list nets;    /* by number, as of the sweep's start */
    id_list first;   /* by column: the first of its numbers, which are consecutive */
} tree_bits;

typedef struct {
    edit change;
    region around; /* kept from move to move at one net */
    region other;
    tree_bits *trees; /* NULL if no bits may move */
    net_id swapped[2];
} mover;

typedef void move_function(mover *moves, net_id root);

/* rewrites.c: new cells for one gate, or for its sinks. */
move_function move_match, move_resubstitute, move_absorb, move_hasten;
const region *mover_region(mover *moves, net_id root);
/* Builds the root's inverse from its region, if it can. */
void build_inverse_anew(mover *moves, net_id root, net_id *inverse);

/* polarity.c */
move_function move_flip;
/* Makes `inverse`, a new net, stand for an old one, whose inverters are then not needed. */
void take_inverse(edit *change, net_id old, net_id inverse);

/* adders.c: into a half or full adder cell, or out of one. */
move_function move_pack;

/* swaps.c */
move_function move_swap_bits;
/* Whether a swap that is worth making leaves no cycle; it is then noted in the trees. */
bool swap_confirm(mover *moves);
void trees_find_nets(tree_bits *trees, const board *work);

/* sizing.c: the same logic, driven otherwise. */
move_function move_swap_pins, move_resize, move_buffer, move_shift;
