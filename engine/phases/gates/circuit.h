/* The design of a selection as a plain list of gates, with inverters on the wires and with each
 * gate's readers. */
#pragma once

#include "engine/phases/gates/pin.h"

typedef struct {
    pin output;   /* never inverted */
    symbol label; /* a two-input gate, or a leaf */
    delay required;
    uint32_t uses;
    uint32_t operands[2]; /* positions of earlier elements */
    bool inverted[2];
    uint32_t first_reader, reader_count;
} element;

typedef struct {
    ARRAY(element) elements; /* the first is the constant 0 */
    id_list readers;         /* positions, ascending for each element */
} gate_circuit;

gate_circuit gate_circuit_of(const selection *chosen);
void gate_circuit_free(gate_circuit *circuit);

static inline id_span readers_of(const gate_circuit *circuit, uint32_t position) {
    const element *source = &circuit->elements.items[position];
    return (id_span){circuit->readers.items + source->first_reader, source->reader_count};
}
