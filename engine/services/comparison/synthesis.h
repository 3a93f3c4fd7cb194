/* Measures a circuit beside what Yosys makes of the same design's `*`. */
#pragma once

#include "engine/formats/abc.h"
#include "engine/formats/project/project.h"

typedef struct {
    mapped_cost circuit, yosys;
} cell_comparison;

/* Yosys reads the design's own `sources` or, if that is NULL, a module printed from its
 * specification. `circuit` may be NULL, to measure Yosys alone. */
bool cells_compare(const cell_library *library, const design *target, const project *sources,
                   const netlist *circuit, cell_comparison *out, cancel_flag cancel,
                   failure *error);
