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

/* A table by wire that keeps the constant and the inputs, and has NO_LITERAL for each gate. The
 * caller frees it. */
literal *netlist_input_map(const netlist *circuit);

/* A copy without the gates that no output reads. */
netlist netlist_pruned(const netlist *whole);

/* The same function in AND gates alone. They come in the order that Yosys gives them when it reads
 * the circuit's Verilog, since what ABC makes of a circuit depends on that order. */
netlist netlist_to_ands(const netlist *circuit);

#endif
