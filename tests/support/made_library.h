/* A made-up cell library with what real ones have: conditional arcs, an inverting adder whose sum
 * is timed from its carry, unequal edges, tie cells and limits. */
#pragma once

#include "engine/base/text.h"

/* The flip-flops take a rising edge and have only an inverted output: plain, with a clear, and with
 * scan. */
typedef enum {
    CELLS_SIMPLE = 1,
    CELLS_COMPLEX = 2,
    CELLS_ALL = 3,
    CELLS_FLIP_FLOPS = 4
} cell_choice;

typedef struct {
    cell_choice cells;
    double picoseconds; /* in its time unit: 1, 100 or 1000 */
    bool in_picofarads;
    double most_load, most_slew; /* in fF and ps; 0 for no limit */
} library_recipe;

/* Writes it into the scratch folder, and returns its path. */
const char *made_library(const char *name, library_recipe recipe);
