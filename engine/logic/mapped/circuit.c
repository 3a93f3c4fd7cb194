#include "engine/logic/mapped/circuit.h"

netlist mapped_circuit(const mapped_netlist *cells, id_list *origins) {
    netlist circuit = {.input_count = cells->input_count};
    literal *signals = allocate(mapped_wire_count(cells), sizeof *signals);
    signals[WIRE_HIGH] = LITERAL_TRUE;
    array_push(origins, WIRE_LOW);
    for (uint32_t wire = FIRST_INPUT_WIRE; wire < mapped_wire_count(cells); wire++) {
        const mapped_gate *next = mapped_driver(cells, wire);
        if (next && next->shape <= SHAPE_HIGH) {
            signals[wire] = next->shape == SHAPE_HIGH ? LITERAL_TRUE : LITERAL_FALSE;
            continue;
        }
        signals[wire] = literal_of(origins->count) ^ mapped_input_is_inverted(cells, wire);
        array_push(origins, wire);
        if (next && !next->is_second) {
            array_push(&circuit.instances,
                       (cell_instance){NULL, wire - mapped_first_gate(cells), circuit.pins.count,
                                       shape_pins(next->shape)});
            for (uint32_t pin = 0; pin < shape_pins(next->shape); pin++)
                array_push(&circuit.pins, signals[next->pins[pin]]);
        }
        if (next)
            array_push(&circuit.drivers,
                       (wire_driver){circuit.instances.count - 1, next->is_second});
    }
    EACH(bit, cells->outputs)
        array_push(&circuit.outputs, signals[cells->outputs.items[bit]]);
    free(signals);
    return circuit;
}

static netlist gates_of(uint32_t shape) {
    design *alone = allocate(1, sizeof *alone);
    term_id pins[SHAPE_PINS];
    alone->input_count = SHAPE_PINS;
    for (uint32_t pin = 0; pin < SHAPE_PINS; pin++)
        pins[pin] = term_input(&alone->terms, pin);
    array_push(&alone->outputs, (word){shape_term(&alone->terms, shape, pins), 1});
    netlist gates = netlist_build(alone, &alone->outputs, &UNIT_DELAYS);
    design_free(alone);
    return gates;
}

static literal through(const literal *map, literal signal) {
    return map[literal_wire(signal)] ^ literal_inverted(signal);
}

static literal append_cell(netlist *opened, const netlist *gates, id_span pins,
                           const literal *signals) {
    literal *map = allocate(netlist_wire_count(gates), sizeof *map);
    EACH(pin, pins)
        map[1 + pin] = through(signals, pins.items[pin]);
    for (uint32_t wire = netlist_first_driven(gates); wire < netlist_wire_count(gates); wire++) {
        gate next = netlist_gate(gates, wire);
        map[wire] = netlist_append(
            opened, (gate){next.kind, through(map, next.left), through(map, next.right)});
    }
    literal output = through(map, gates->outputs.items[0]);
    free(map);
    return output;
}

netlist mapped_circuit_open(const mapped_netlist *cells, const netlist *circuit, id_list *origins) {
    netlist opened = {.input_count = circuit->input_count}, shapes[SHAPE_COUNT] = {0};
    literal *signals = allocate(netlist_wire_count(circuit), sizeof *signals);
    for (uint32_t wire = 0; wire < netlist_wire_count(circuit); wire++) {
        const wire_driver *driver = netlist_driver(circuit, wire);
        signals[wire] = literal_of(wire);
        if (driver) {
            uint32_t shape =
                cells->gates
                    .items[circuit->instances.items[driver->instance].label + driver->output]
                    .shape;
            if (!shapes[shape].outputs.count)
                shapes[shape] = gates_of(shape);
            signals[wire] = append_cell(&opened, &shapes[shape],
                                        netlist_pins(circuit, driver->instance), signals);
        }
        while (origins && origins->count < (driver ? netlist_wire_count(&opened) : wire + 1))
            array_push(origins, wire);
    }
    EACH(bit, circuit->outputs)
        array_push(&opened.outputs, through(signals, circuit->outputs.items[bit]));
    for (uint32_t shape = 0; shape < SHAPE_COUNT; shape++)
        netlist_free(&shapes[shape]);
    free(signals);
    return opened;
}
