/* Measures circuits in a cell library, with ABC. Nothing that ABC builds is kept. */
#pragma once

#include "engine/logic/liberty/library.h"
#include "engine/logic/netlist/netlist.h"

/* The fastest of four mappings, each buffered and sized, with driven inputs and loaded outputs. */
typedef struct {
    double picoseconds;
    double area; /* in the library's unit */
} mapped_cost;

/* Fills in one cost per circuit. One ABC process maps them all and reads the library once. */
bool cells_map(const cell_library *library, const netlist *circuits, uint32_t count,
               mapped_cost *costs, cancel_flag cancel, failure *error);

/* The binary AIGER file that ABC gets for a circuit: one that it maps as it does the file that
 * Yosys makes from the circuit's Verilog. */
text cells_graph_of(const netlist *circuit);

/* As `cells_map`, for the contents of binary AIGER files. */
bool cells_map_aiger(const cell_library *library, const text *graphs, uint32_t count,
                     mapped_cost *costs, cancel_flag cancel, failure *error);
