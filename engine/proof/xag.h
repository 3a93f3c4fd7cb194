/* The checker's own form of a circuit: two-input AND, OR and XOR gates, with inverters on the
 * wires. */
#pragma once

#include "engine/logic/netlist/netlist.h"

typedef struct {
    uint32_t input_count;
    ARRAY(gate) gates; /* each after those that it reads */
    id_list outputs;   /* literals, by output bit */
} xag;

static inline uint32_t xag_first_gate(const xag *circuit) {
    return 1 + circuit->input_count;
}

static inline uint32_t xag_wire_count(const xag *circuit) {
    return xag_first_gate(circuit) + circuit->gates.count;
}

/* The gate that drives a wire, or NULL for an input or the constant. */
static inline const gate *xag_driver(const xag *circuit, uint32_t wire) {
    uint32_t first = xag_first_gate(circuit);
    return wire < first ? NULL : &circuit->gates.items[wire - first];
}

/* Of a netlist of two-input gates. */
xag xag_of(const netlist *circuit);
/* Of what `netlist_build` makes. */
xag xag_build(const design *target, const word_list *bits, const delay_model *model);
void xag_free(xag *circuit);

/* `planes` holds `lanes` lanes for each wire. Fills in those of the gates from those before them.
 */
void xag_simulate(const xag *circuit, uint64_t *planes, uint32_t lanes);
