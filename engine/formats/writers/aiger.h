/* The body of an AIGER file. */
#pragma once

#include "engine/logic/netlist/netlist.h"

/* The circuit in AND gates alone, without the symbols and comments that may follow them.
 * `inputs` is as for `netlist_to_ands`. */
text aiger_graph(const netlist *circuit, const literal *inputs, bool binary);
