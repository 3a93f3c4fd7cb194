/* The body of an AIGER file. */
#ifndef ENGINE_NETLIST_AIGER_H
#define ENGINE_NETLIST_AIGER_H

#include "engine/netlist/netlist.h"

/* The circuit in AND gates alone, without the symbols and comments that may follow them. */
text aiger_graph(const netlist *circuit, bool binary);

#endif
