/* The whole truth table of a class that reads few enough inputs, however wide the design is. */
#pragma once

#include "engine/logic/cells/truth.h"
#include "engine/phases/gates/pin.h"

enum { TABLE_INPUTS = 12, TABLE_LANES = 1 << (TABLE_INPUTS - TRUTH_VARIABLES) };

typedef struct {
    uint32_t count;           /* of the inputs that it depends on */
    pin inputs[TABLE_INPUTS]; /* in the design's order */
    truth lanes[TABLE_LANES];
} function_table;

/* False if the class's cone reads more than TABLE_INPUTS inputs. */
bool tabulate(const selection *chosen, class_id owner, function_table *out);

/* The same function with its variables in another order: `order` lists them, the lowest first. */
function_table table_reordered(const function_table *table, const uint32_t *order, uint32_t count);

static inline uint32_t table_lanes(uint32_t variables) {
    return variables > TRUTH_VARIABLES ? 1U << (variables - TRUTH_VARIABLES) : 1;
}

/* The first rows of a table, repeated to fill it. */
static inline truth truth_repeat(truth rows, uint32_t variables) {
    for (; variables < TRUTH_VARIABLES; variables++)
        rows = truth_cofactor(rows, variables, false);
    return rows;
}
