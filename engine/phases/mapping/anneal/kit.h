/* The usable cells of a library, laid out for the annealer: by shape, and as the small circuits
 * that give each function of four signals. */
#pragma once

#include "engine/logic/mapped/timer.h"

/* One output of a cell. Of a pair, the first has all the area and the pins' capacitance. */
typedef struct part {
    const library_cell *cell;
    const library_output *timing;
    const struct part *twin;
    uint32_t shape, pin_count;
    uint32_t timed_pins; /* one more if it is timed from its twin too */
    small_truth function;
    bool is_second;
    float area;
    float loads[SHAPE_PINS][EDGES]; /* with the wire's */
    float most_pin_slew;
    /* A straight line through its tables, for guessing at a size. */
    float delay, resistance, mean_load;
} part;

typedef struct {
    const part *sizes; /* by their pins' capacitance */
    uint32_t size_count;
    small_truth function;
    uint32_t symmetry_count; /* the first leaves the pins as they are */
    uint8_t symmetries[SHAPE_ORDERS][SHAPE_PINS];
    float pin_delays[SHAPE_PINS]; /* of its first size */
    float area, delay;            /* of its best size, where the smallest gate has 1 */
} family;

enum { FORM_GATES = 4, NO_FORM = UINT8_MAX, COST_STEPS = 16, FUNCTION_COUNT = SMALL_ONE + 1 };

/* Pins read the four signals, and from SHAPE_PINS up the form's earlier gates. */
typedef struct {
    uint8_t shape, pins[SHAPE_PINS];
} form_gate;

/* One or two levels of cells, the output last; or none, for the signal `gates[0].pins[0]`. */
typedef struct {
    uint8_t count, cost; /* the cost is in COST_STEPS to the unit */
    form_gate gates[FORM_GATES];
} cell_form;

typedef struct {
    const cell_library *library;
    bool is_for_area; /* its forms are then the smallest, and else the fastest */
    ARRAY(part) parts;
    family families[SHAPE_COUNT];
    ARRAY(const part *) pairs; /* the first parts of the half and full adders */
    ARRAY(cell_form) forms;    /* by function, the cheapest first */
    uint32_t first_form[FUNCTION_COUNT + 1];
    uint8_t least_cost[FUNCTION_COUNT];
} cell_kit;

/* Fails if the cells that are not banned cannot give every function. */
cell_kit *kit_create(const cell_library *library, float wire_load, bool is_for_area,
                     failure *error);
void kit_free(cell_kit *kit);

/* NULL if the kit has no use for that cell. */
const part *kit_part(const cell_kit *kit, const library_cell *cell, uint32_t output);

/* Whether the library has a full adder that is smaller than two XORs and one more gate. */
bool kit_has_small_adder(const cell_kit *kit);

/* Fills in the forms, from the families. */
void kit_find_forms(cell_kit *kit);

static inline bool shape_is_parity(uint32_t shape) {
    return strchr(cell_shapes[shape].formula, '^');
}
