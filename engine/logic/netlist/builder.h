/* Grows a netlist gate by gate, sharing equal gates and folding constants. */
#pragma once

#include "engine/logic/netlist/netlist.h"

/* Starts zeroed, but for `circuit.input_count`. */
typedef struct {
    netlist circuit;
    id_list slots;
} netlist_builder;

/* The output of an AND, OR or XOR. At most one gate is added. */
literal builder_gate(netlist_builder *builder, operator_kind kind, literal left, literal right);

/* The sum and the carry of a full adder, which share a gate. */
literal builder_parity(netlist_builder *builder, literal first, literal second, literal third);
literal builder_majority(netlist_builder *builder, literal first, literal second, literal third);

/* Adds a circuit's gates and outputs. `map` says what each of its inputs becomes, by wire, and gets
 * the same for its gates. */
void builder_copy(netlist_builder *builder, const netlist *circuit, literal *map);
/* A builder that holds the gates and outputs of a circuit already. */
netlist_builder builder_from(const netlist *circuit);

/* Frees the builder and returns its circuit, without the gates that no output reads. */
netlist builder_finish(netlist_builder *builder);
void builder_free(netlist_builder *builder);

/* A table by wire that keeps the constant and the inputs, and has NO_LITERAL for each gate. The
 * caller frees it. */
literal *netlist_input_map(const netlist *circuit);

/* The same function in AND gates alone. They come in the order that Yosys gives them when it reads
 * the circuit's Verilog, since what ABC makes of a circuit depends on that order. */
netlist netlist_to_ands(const netlist *circuit);
