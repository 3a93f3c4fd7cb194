#include "engine/logic/netlist/netlist.h"

#include "engine/base/file.h"
#include "engine/base/hash.h"

symbol netlist_operator(const netlist *circuit, uint32_t wire) {
    const wire_driver *driver = netlist_driver(circuit, wire);
    assert(driver);
    const cell_instance *placed = &circuit->instances.items[driver->instance];
    return placed->type ? placed->type->outputs[driver->output].operation : placed->label;
}

gate netlist_gate(const netlist *circuit, uint32_t wire) {
    symbol label = netlist_operator(circuit, wire);
    id_span pins = netlist_pins(circuit, netlist_driver(circuit, wire)->instance);
    assert(is_gate(label) && pins.count == 2);
    return (gate){label, pins.items[0], pins.items[1]};
}

/* The instance on those pins, which is shared if it has several outputs. */
static uint32_t instance_for(netlist *circuit, id_table *shared, symbol label, id_span pins) {
    const cell_type *type = is_gate(label) || is_cell(label) ? operator_cell(label) : NULL;
    if (type && type->output_count > 1) {
        uint64_t hash = 1;
        EACH(i, pins)
            hash = hash_mix(hash, pins.items[i]);
        EACH_HASHED(instance, shared, hash) {
            id_span held = netlist_pins(circuit, instance);
            if (circuit->instances.items[instance].type == type && arrays_equal(&held, &pins))
                return instance;
        }
        id_table_add(shared, hash, circuit->instances.count);
    }
    array_push(&circuit->instances, (cell_instance){type, label, circuit->pins.count, pins.count});
    array_append(&circuit->pins, pins);
    return circuit->instances.count - 1;
}

netlist netlist_of_terms(const design *target, const word_list *words) {
    netlist circuit = {.input_count = target->input_count};
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, words);
    literal *signals = allocate(cone.order.count, sizeof *signals);
    id_table shared = {0};
    id_list pins = {0};
    EACH(position, cone.order) {
        symbol label = term_symbol(&target->terms, cone.order.items[position]);
        id_span children = term_children(&target->terms, cone.order.items[position]);
        array_resize(&pins, children.count);
        EACH(i, children)
            pins.items[i] = signals[term_cone_position(&cone, children.items[i])];
        if (label == OP_NOT || symbol_operator(label) == OP_INPUT) {
            signals[position] =
                label == OP_NOT ? pins.items[0] ^ 1 : literal_of(1 + symbol_payload(label));
            continue;
        }
        signals[position] = literal_of(netlist_wire_count(&circuit));
        uint32_t output =
            is_cell(label) ? (uint32_t)(operator_output(label) - operator_cell(label)->outputs) : 0;
        array_push(&circuit.drivers,
                   (wire_driver){instance_for(&circuit, &shared, label, SPAN_OF(pins)), output});
    }
    EACH(i, *words)
        array_push(&circuit.outputs, signals[term_cone_position(&cone, words->items[i].term)]);
    array_free(&pins);
    id_table_free(&shared);
    free(signals);
    term_cone_free(&cone);
    return circuit;
}

void netlist_free(netlist *circuit) {
    array_free(&circuit->instances, &circuit->pins, &circuit->drivers, &circuit->outputs);
}

delay *netlist_arrivals(const netlist *circuit, const delay_model *model) {
    delay *arrivals = allocate(netlist_wire_count(circuit), sizeof *arrivals);
    for (uint32_t bit = 0; bit < circuit->input_count; bit++)
        arrivals[1 + bit] = delay_of(model, symbol_make(OP_INPUT, bit), NULL);
    EACH(at, circuit->drivers) {
        uint32_t wire = netlist_first_driven(circuit) + at;
        id_span pins = netlist_pins(circuit, circuit->drivers.items[at].instance);
        delay operands[OPERAND_LIMIT] = {0};
        EACH(i, pins) {
            operands[LESSER(i, OPERAND_LIMIT - 1)] = arrivals[literal_wire(pins.items[i])];
            arrivals[wire] = GREATER(arrivals[wire], operands[LESSER(i, OPERAND_LIMIT - 1)]);
        }
        if (!is_arithmetic(netlist_operator(circuit, wire)))
            arrivals[wire] = delay_of(model, netlist_operator(circuit, wire), operands);
    }
    return arrivals;
}

uint32_t netlist_depth(const netlist *circuit) {
    delay *arrivals = netlist_arrivals(circuit, &UNIT_DELAYS), latest = 0;
    EACH(bit, circuit->outputs)
        latest = GREATER(latest, arrivals[literal_wire(circuit->outputs.items[bit])]);
    free(arrivals);
    return (uint32_t)(latest / GATE_DELAY);
}

netlist_format netlist_format_of(const char *path) {
    static const char *const extensions[] = {
        [FORMAT_BLIF] = ".blif", [FORMAT_AIGER] = ".aig", [FORMAT_ASCII_AIGER] = ".aag"};
    netlist_format format = FORMAT_ASCII_AIGER;
    while (format != FORMAT_VERILOG && !file_has_extension(path, extensions[format]))
        format--;
    return format;
}
