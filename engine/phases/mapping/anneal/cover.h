/* The first netlist of a design: cells for each gate and adder of its terms, as they come. */
#pragma once

#include "engine/logic/mapped/circuit.h"
#include "engine/phases/mapping/anneal/board.h"

typedef struct {
    const term_store *terms;
    const word_list *bits; /* of gates and adders */
    const delay_model *model;
    bool uses_adder_cells;
    const uint32_t
        *numbers; /* of the trees' bits, by position in the cone of `bits`; may be NULL */
} cover_order;

/* Fills an empty board. */
void board_cover(board *work, const cover_order *order);
/* The same from a netlist of the kind that `mapped_circuit` makes, whose cells stay as they are.
 * `bound` is from `mapped_bind`. */
void board_cover_cells(board *work, const netlist *circuit, const mapped_netlist *cells,
                       const library_cell **bound);
