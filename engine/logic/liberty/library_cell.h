/* A gate or a flip-flop of a library, with its timing in ps and fF. */
#pragma once

#include "engine/logic/cells/shape.h"

enum { RISE, FALL, EDGES };
enum { LIBRARY_OUTPUTS = 2, AXIS_BOUNDS = 16, QUICK_BOUNDS = 8, ARC_LIMIT = SHAPE_PINS * EDGES };

typedef float quad __attribute__((vector_size(4 * sizeof(float))));

/* The inner points of a table's axis, and then infinities. */
typedef struct {
    float bounds[AXIS_BOUNDS];
    uint32_t spans;
} timing_axis;

static inline uint32_t axis_span(const timing_axis *axis, float value) {
    uint32_t span = 0;
    for (uint32_t i = 0; i < QUICK_BOUNDS; i++)
        span += axis->bounds[i] < value;
    while (axis->bounds[span] < value)
        span++;
    return span;
}

/* One square of a delay table and of its transition table. The lanes of `unloaded + load *
 * per_load` are the delay and the slew for a step input, and what each gains per ps of input slew.
 */
typedef struct {
    quad unloaded, per_load;
} timing_patch;

enum { LANE_DELAY, LANE_SLEW, LANE_DELAY_PER_SLEW, LANE_SLEW_PER_SLEW };

/* The worst of the arcs, under any condition, from one edge of a pin to one edge of an output. */
typedef struct {
    uint8_t pin, edge;
    uint16_t first_patch; /* its patches go by the span of the load, and then of the slew */
} timing_arc;

typedef struct {
    timing_axis loads;
    uint8_t arc_counts[EDGES];
    timing_arc arcs[EDGES][ARC_LIMIT];
    timing_patch *patches;
    float most_load, most_slew; /* infinite where the library sets no limit */
    uint32_t shape;
    /* It is timed from the cell's first output too, as if that were a pin after the inputs. */
    bool follows_first;
    char *name, *formula;
} library_output;

typedef struct {
    char *name;
    float capacitance[EDGES], most_slew;
} library_input;

/* How long before the clock an edge must reach a pin, by its slew; a recovery time is one too. */
typedef struct {
    uint32_t count; /* 0 if that edge is not checked */
    float slews[AXIS_BOUNDS + 1], times[AXIS_BOUNDS + 1];
} setup_curve;

/* Minus infinity if the edge is not checked. */
float setup_time(const setup_curve *curve, float slew);

typedef enum { PIN_CLOCK, PIN_DATA, PIN_CLEAR, PIN_PRESET, FLIP_FLOP_PINS } flip_flop_pin;

/* An `ff` group: a variable that takes one pin on an edge of another. */
typedef struct {
    char *variables[2];             /* its name, and its inverse's */
    char *formulas[FLIP_FLOP_PINS]; /* as the library has them; NULL where it has no such pin */
    bool is_low[FLIP_FLOP_PINS];    /* the formula is the pin's inverse */
    setup_curve setups[FLIP_FLOP_PINS][EDGES];
} library_flip_flop;

/* A gate's inputs are in the order of its shape's pins, and two outputs are both symmetric in them.
 * A flip-flop's go by `flip_flop_pin`; each output is a buffer or an inverter of its variable, with
 * one arc for each edge, from an ideal clock. */
typedef struct {
    char *name;
    float area;
    bool is_banned;
    uint32_t input_count, output_count;
    library_input inputs[SHAPE_PINS];
    library_output outputs[LIBRARY_OUTPUTS];
    library_flip_flop *flip_flop; /* NULL for a gate */
} library_cell;

void library_cell_free(library_cell *cell);
