/* Grows a netlist gate by gate, sharing equal gates and folding constants. */
#pragma once

#include "engine/proof/xag.h"

/* Starts zeroed, but for `circuit.input_count`. */
typedef struct {
    xag circuit;
    id_list slots;
} xag_builder;

/* The output of an AND, OR or XOR. At most one gate is added. */
literal builder_gate(xag_builder *builder, operator_kind kind, literal left, literal right);

/* The sum and the carry of a full adder, which share a gate. */
literal builder_parity(xag_builder *builder, literal first, literal second, literal third);
literal builder_majority(xag_builder *builder, literal first, literal second, literal third);

/* Adds a circuit's gates and outputs. `map` says what each of its inputs becomes, by wire, and gets
 * the same for its gates. */
void builder_copy(xag_builder *builder, const xag *circuit, literal *map);
/* A builder that holds the gates and outputs of a circuit already. */
xag_builder builder_from(const xag *circuit);

/* Frees the builder and returns its circuit, without the gates that no output reads. */
xag builder_finish(xag_builder *builder);
void builder_free(xag_builder *builder);

/* A table by wire that keeps the constant and the inputs, and has NO_LITERAL for each gate. The
 * caller frees it. */
literal *xag_input_map(const xag *circuit);
