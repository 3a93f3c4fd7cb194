/* Measures a circuit beside what Yosys makes of the same design's `*`. */
#pragma once

#include "engine/flow/inspect.h"
#include "engine/formats/abc.h"
#include "engine/formats/project/project.h"

typedef struct {
    mapped_cost circuit, yosys;
    bool has_circuit;
    const char *library, *driver; /* they last as long as the library */
    double load;
} cell_comparison;

/* Yosys reads the design's own `sources` or, if that is NULL, a module printed from its
 * specification. `circuit` may be NULL, to measure Yosys alone. */
bool cells_compare(const cell_library *library, const design *target, const project *sources,
                   const netlist *circuit, cell_comparison *out, cancel_flag cancel,
                   failure *error);

/* The same for the best design, in the library and with the driver and load of the options. A
 * design that is in cells is taken as it is. */
bool exploration_synthesise(const exploration *run, cell_comparison *out, failure *error);
