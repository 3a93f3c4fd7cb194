/* Static timing of a netlist of library cells: the latest arrival and the worst slew of each edge,
 * from the library's tables and lumped loads. */
#pragma once

#include "engine/logic/mapped/mapped.h"

/* A library, and what lies around a netlist of its cells. */
typedef struct {
    const cell_library *library;
    const library_cell *driver;   /* an inverter or a buffer, on each input */
    float output_load, wire_load; /* in fF: on each output, and for each pin on a net */
    const delay_list *arrivals;   /* in the library's stages; empty if all are 0 */
} timing_setup;

/* When the edge of an input would come if nothing loaded it, less the driver's own delay then. */
float input_start(const timing_setup *setup, uint32_t bit, uint32_t edge);

/* The patch of an arc for a load's span and a slew's. */
static inline const timing_patch *arc_patch(const library_output *output, timing_arc arc,
                                            uint32_t load_span, uint32_t slew_span,
                                            uint32_t slew_spans) {
    return &output->patches[arc.first_patch + load_span * slew_spans + slew_span];
}

typedef struct {
    float arrival, slew, load;
    float required; /* for the latest output to be no later; infinite if it leads to none */
    uint32_t from_wire, from_pin, from_edge; /* where its latest arrival comes from */
} edge_timing;

typedef struct {
    edge_timing edges[EDGES];
    uint32_t sinks;
    float most_slew;
    bool is_overloaded;
} wire_timing;

/* The timing of each wire, for `free`. `bound` is from `mapped_bind`. */
wire_timing *mapped_time(const mapped_netlist *cells, const library_cell **bound,
                         const timing_setup *setup);

static inline uint32_t later_edge(const wire_timing *timed) {
    return timed->edges[FALL].arrival > timed->edges[RISE].arrival;
}

/* Fills in the figures of a netlist that is being made, from that library's cells. */
void mapped_measure(mapped_netlist *cells, const timing_setup *setup);
