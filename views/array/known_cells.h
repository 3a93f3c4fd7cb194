/* Recognises the cells that are no ordinary adders in an array: the user's own compressors, and
 * whatever the user has placed. */
#pragma once

#include "views/array/diagram.h"

typedef struct {
    rule_id rule;
    const cell_type *type;
    const pinned_cell *pin; /* NULL for a kind of cell that may be anywhere */
    bool is_found;          /* the pin is */
} known_cell;

typedef ARRAY(known_cell) known_list;

/* Those that a moment's best design may have, the pins first. */
known_list known_cells(const exploration *run, const moment *shown);

/* Is told of a way to read a sum as a cell on these operands, and says whether it will do. */
typedef bool operands_test(void *context, const term_id *operands);

/* Tries each way in which a term is made of the gates of a cell's sum. */
bool cell_sum_fits(const term_store *terms, const cell_type *type, term_id sum,
                   operands_test *will_do, void *context);

/* Fills in a cell's outputs in the order of a `dot_adder`'s: by weight, those that go sideways
 * last. */
void cell_order_outputs(const cell_type *type, const cell_output *outputs[CELL_OUTPUTS]);

/* Works out every signal of a cell on 64 samples, given those of its pins. */
void cell_simulate(const cell_type *type, uint64_t signals[CELL_SIGNALS]);
uint64_t cell_output_value(const cell_output *output, const uint64_t *signals);
