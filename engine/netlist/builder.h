/* Grows a netlist gate by gate, sharing equal gates and folding constants. */
#ifndef ENGINE_NETLIST_BUILDER_H
#define ENGINE_NETLIST_BUILDER_H

#include "engine/netlist/netlist.h"

/* Starts zeroed, but for `circuit.input_count`. */
typedef struct {
    netlist circuit;
    id_list slots;
} netlist_builder;

/* The output of an AND, OR or XOR. At most one gate is added. */
literal builder_gate(netlist_builder *builder, operator_kind kind, literal left, literal right);

/* Frees the builder and returns its circuit, without the gates that no output reads. */
netlist builder_finish(netlist_builder *builder);
void builder_free(netlist_builder *builder);

/* A gate as an AND or an XOR with sorted operands, the XOR's uninverted. `*inverted` says whether
 * the original is the complement of the result. */
gate gate_normalised(gate original, bool *inverted);

/* The same function in AND gates alone, as AIGER and ABC want it. */
netlist netlist_to_ands(const netlist *circuit);

#endif
