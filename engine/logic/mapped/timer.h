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

/* When the `source` of an input begins an edge. A flip-flop does so at the clock; a port's driver
 * so early that it would be on time if nothing loaded it. */
float input_start(const timing_setup *setup, const library_output *source, uint32_t bit,
                  uint32_t edge);

typedef struct {
    float delay, slew;
} arc_time;

/* An edge of a port's driver or of a flip-flop's output, into a load. */
arc_time source_time(const cell_library *library, const library_output *source, uint32_t edge,
                     float load);

/* What one of a flip-flop's ends asks of its net. The clock is ideal, so it asks nothing. */
typedef struct {
    float loads[EDGES], most_slew;
    const setup_curve *setups; /* by edge; NULL where an edge need only arrive */
} end_demand;

end_demand end_demand_of(const timing_setup *setup, const library_cell *cell, uint32_t end);

/* How long before the cycle's end an edge must arrive; minus infinity if it does not matter. */
static inline float end_margin(const end_demand *asked, uint32_t edge, float slew) {
    return asked->setups ? setup_time(&asked->setups[edge], slew) : 0;
}

/* The patch of an arc for a load's span and a slew's. */
static inline const timing_patch *arc_patch(const library_output *output, timing_arc arc,
                                            uint32_t load_span, uint32_t slew_span,
                                            uint32_t slew_spans) {
    return &output->patches[arc.first_patch + load_span * slew_spans + slew_span];
}

typedef struct {
    float arrival, slew, load;
    float required; /* for the longest path to be no longer; infinite if it leads to none */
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

/* Where a path ends. */
typedef struct {
    uint32_t wire, edge;
    float margin, time;            /* its set-up time, and its arrival plus that */
    const mapped_flip_flop *taker; /* NULL at a port */
} path_end;

/* The later edge of an output or, if a flip-flop took it, of that one's data. */
path_end mapped_end_of(const mapped_netlist *cells, const library_cell **bound,
                       const wire_timing *wires, uint32_t bit);

/* Fills in the figures of a netlist that is being made, from that library's cells. */
void mapped_measure(mapped_netlist *cells, const timing_setup *setup);
