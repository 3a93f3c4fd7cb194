/* The body of an AIGER file. */
#pragma once

#include "engine/logic/netlist/netlist.h"

/* The circuit in AND gates alone, without the symbols and comments that may follow them. */
text aiger_graph(const netlist *circuit, bool binary);
