/* Compressors that the user places by hand, and the pins that hold extraction to them. */
#pragma once

#include "engine/phases/arrays/heap.h"
#include "engine/phases/arrays/picks.h"
#include "engine/rules/context.h"

/* The classes of the bits that the pins of this round give. Free the list. */
id_list pinned_outputs(const rule_context *now, uint32_t round);

/* Replaces a cone with that of a heap's bits, and counts the classes of `pinned` in it. */
uint32_t pins_kept(pick_cone *cone, const egraph *graph, const pick *picks, const bit_heap *heap,
                   id_span pinned);

/* Offers an array with `now->placing` in it: the chosen array if that has the bits, or else
 * another form of its word that has them and keeps the earlier pins. */
void search_by_hand(const rule_context *now, proposals *offers);
