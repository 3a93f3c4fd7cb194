/* From a pin's `timing` groups to the patches that the timer reads. */
#pragma once

#include "engine/logic/liberty/library_cell.h"
#include "engine/logic/liberty/table.h"

/* One Liberty file. */
typedef struct {
    const liberty_statement *root;
    double picoseconds, femtofarads; /* in its units */
} liberty_part;

/* Points on an axis, in ps or fF. */
typedef struct {
    double points[AXIS_BOUNDS + 1];
    uint32_t count;
} axis_points;

/* The input slews that most of a file's cells were measured at. Every table is laid over these, so
 * that a net finds its place on that axis once for all of its sinks. */
axis_points common_slews(const liberty_part *part);
timing_axis axis_through(const axis_points *given);

bool arcs_come_from(const liberty_statement *output, liberty_text source);

/* Fills in the timing of an output, whose shape is set, from the pins named `sources`. False unless
 * each input has whole tables to both edges. */
bool arcs_read(const liberty_part *part, const liberty_statement *output,
               const liberty_text *sources, uint32_t count, const axis_points *slews,
               library_output *out);

/* The same for a flip-flop's output, from an edge of `clock` that takes no time. */
bool launch_read(const liberty_part *part, const liberty_statement *output, liberty_text clock,
                 const axis_points *slews, library_output *out);

/* Fills in a curve for each edge of a flip-flop's input: the worst of its set-up and recovery times
 * against that clock. False if a table is malformed. */
bool setups_read(const liberty_part *part, const liberty_statement *input, liberty_text clock,
                 setup_curve *curves);
