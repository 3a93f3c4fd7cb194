/* The body of an AIGER file. */
#ifndef ENGINE_NETLIST_AIGER_H
#define ENGINE_NETLIST_AIGER_H

#include "engine/netlist/netlist.h"

/* Appends a netlist of AND gates alone, without the symbols and comments that may follow it. */
void aiger_print(text *out, const netlist *ands, bool binary);

#endif
