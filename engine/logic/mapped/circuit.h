/* Library cells as a plain netlist, which can be cut as one of gates can. Each instance has no
 * type, and its label is the number of its first gate among the cells. */
#pragma once

#include "engine/logic/mapped/mapped.h"
#include "engine/logic/netlist/netlist.h"

/* Without the flip-flops. `origins` gets, for each of its wires, that wire among the cells. */
netlist mapped_circuit(const mapped_netlist *cells, id_list *origins);

/* Such a netlist in two-input gates. Nothing is shared or folded, so a cell has the same gates
 * wherever it stands. `origins`, which may be NULL, gets for each new wire the one that it is part
 * of. */
netlist mapped_circuit_open(const mapped_netlist *cells, const netlist *circuit, id_list *origins);
