/* The part of netlist.h that opens cells into gates, and gates into ANDs. */
#include "engine/logic/netlist/netlist.h"

#include "engine/base/hash.h"

typedef struct {
    netlist circuit;
    id_table index; /* its wires, by their gates in normal form */
    const delay_model *model;
    delay_list settles; /* by wire */
} gate_builder;

static gate_builder gate_builder_create(uint32_t input_count, const delay_model *model) {
    gate_builder builder = {.circuit.input_count = input_count, .model = model};
    array_push(&builder.settles, 0);
    for (uint32_t bit = 0; bit < input_count; bit++)
        array_push(&builder.settles, delay_of(model, symbol_make(OP_INPUT, bit), NULL));
    return builder;
}

/* As an AND or an XOR with sorted operands, the XOR's uninverted; and whether that inverts it. */
static bool normalise(gate *form) {
    bool inverts =
        form->kind == OP_XOR ? literal_inverted(form->left ^ form->right) : form->kind == OP_OR;
    literal left = form->kind == OP_XOR ? form->left & ~1U : form->left ^ inverts;
    literal right = form->kind == OP_XOR ? form->right & ~1U : form->right ^ inverts;
    *form =
        (gate){form->kind == OP_XOR ? OP_XOR : OP_AND, LESSER(left, right), GREATER(left, right)};
    return inverts;
}

literal netlist_append(netlist *circuit, gate next) {
    assert(literal_wire(GREATER(next.left, next.right)) < netlist_wire_count(circuit));
    array_push(&circuit->drivers, (wire_driver){circuit->instances.count, 0});
    array_push(&circuit->instances,
               (cell_instance){operator_cell(next.kind), next.kind, circuit->pins.count, 2});
    array_append(&circuit->pins, SPAN(next.left, next.right));
    return literal_of(netlist_wire_count(circuit) - 1);
}

static literal add_gate(gate_builder *builder, operator_kind kind, literal left, literal right) {
    assert(builder->settles.count == netlist_wire_count(&builder->circuit));
    literal folded;
    if (gate_fold(kind, left, right, &folded))
        return folded;
    gate key = {kind, left, right};
    bool inverts = normalise(&key);
    uint64_t hash = hash_mix(hash_mix(key.kind, key.left), key.right);
    EACH_HASHED(wire, &builder->index, hash) {
        gate held = netlist_gate(&builder->circuit, wire);
        bool differs = normalise(&held) != inverts;
        if (!memcmp(&held, &key, sizeof key))
            return literal_of(wire) | differs;
    }
    id_table_add(&builder->index, hash, builder->settles.count);
    const delay *settles = builder->settles.items;
    array_push(&builder->settles,
               delay_of(builder->model, kind,
                        (delay[]){settles[literal_wire(left)], settles[literal_wire(right)]}));
    return netlist_append(&builder->circuit, (gate){kind, left, right});
}

/* A table by wire that keeps the constant and the inputs, and has NO_LITERAL for the rest. */
static literal *input_map(const netlist *circuit) {
    literal *map = allocate(netlist_wire_count(circuit), sizeof *map);
    for (uint32_t wire = 0; wire < netlist_wire_count(circuit); wire++)
        map[wire] = netlist_driver(circuit, wire) ? NO_LITERAL : literal_of(wire);
    return map;
}

/* Frees the builder and `map`, and gives the gates that the outputs of `original` have become. */
static netlist finish(gate_builder *builder, const netlist *original, literal *map) {
    const netlist *whole = &builder->circuit;
    netlist kept = {.input_count = whole->input_count};
    bool *is_read = allocate(netlist_wire_count(whole), sizeof *is_read);
    EACH(bit, original->outputs)
        is_read[literal_wire(literal_mapped(map, original->outputs.items[bit]))] = true;
    for (uint32_t wire = netlist_wire_count(whole); wire-- > netlist_first_driven(whole);) {
        gate next = netlist_gate(whole, wire);
        is_read[literal_wire(next.left)] |= is_read[wire];
        is_read[literal_wire(next.right)] |= is_read[wire];
    }
    literal *moved = input_map(whole);
    for (uint32_t wire = netlist_first_driven(whole); wire < netlist_wire_count(whole); wire++)
        if (is_read[wire])
            moved[wire] = netlist_append(&kept, gate_mapped(moved, netlist_gate(whole, wire)));
    EACH(bit, original->outputs)
        array_push(&kept.outputs,
                   literal_mapped(moved, literal_mapped(map, original->outputs.items[bit])));
    free(moved);
    free(is_read);
    free(map);
    netlist_free(&builder->circuit);
    id_table_free(&builder->index);
    array_free(&builder->settles);
    return kept;
}

static literal open_operator(gate_builder *builder, symbol label, const literal *operands);

/* Adds the gates under one signal of an expansion. `signals` has those that are made already. */
static literal open_signal(gate_builder *builder, const cell_type *type, uint8_t wanted,
                           literal *signals) {
    literal *made = &signals[signal_index(wanted)];
    EACH_GATE(next, type)
        if (*made == NO_LITERAL && next->signal == wanted) {
            literal operands[3] = {0};
            for (uint32_t i = 0; next->operands[i]; i++)
                operands[i] = open_signal(builder, type, next->operands[i], signals);
            *made = open_operator(builder, next->operation, operands);
        }
    assert(*made != NO_LITERAL);
    return *made;
}

static literal open_operator(gate_builder *builder, symbol label, const literal *operands) {
    if (is_gate(label))
        return label == OP_NOT ? operands[0] ^ 1
                               : add_gate(builder, label, operands[0], operands[1]);
    const cell_type *type = operator_cell(label);
    uint32_t output = (uint32_t)(operator_output(label) - type->outputs);
    uint32_t last = type->input_count - 1, latest = last;
    const delay *settles = builder->settles.items;
    for (uint32_t pin = last; last > 1 && pin-- > 0;)
        if (settles[literal_wire(operands[pin])] > settles[literal_wire(operands[latest])])
            latest = pin;
    literal signals[CELL_SIGNALS];
    delay times[CELL_INPUTS] = {0};
    memset(signals, UINT8_MAX, sizeof signals);
    for (uint32_t pin = 0; pin <= last; pin++) {
        signals[pin] = operands[pin == last ? latest : pin + (pin >= latest)];
        times[pin] = settles[literal_wire(signals[pin])];
    }
    if (type->unshared && expansion_delay(builder->model, type->unshared, output, times) <
                              expansion_delay(builder->model, type, output, times))
        type = type->unshared;
    return open_signal(builder, type, type->outputs[output].signal, signals);
}

netlist netlist_build(const design *target, const word_list *bits, const delay_model *model) {
    design plain = {.input_count = target->input_count, .output_count = target->output_count};
    words_open_shapes(&plain.terms, &target->terms, bits, &plain.outputs);
    netlist cells = netlist_of_terms(&plain, &plain.outputs);
    term_store_free(&plain.terms);
    array_free(&plain.outputs);
    gate_builder builder = gate_builder_create(cells.input_count, model);
    literal *map = input_map(&cells);
    EACH(at, cells.drivers) {
        uint32_t wire = netlist_first_driven(&cells) + at;
        symbol label = netlist_operator(&cells, wire);
        assert(!is_arithmetic(label));
        id_span pins = netlist_pins(&cells, cells.drivers.items[at].instance);
        assert(pins.count <= 3);
        literal operands[3] = {0};
        EACH(i, pins)
            operands[i] = literal_mapped(map, pins.items[i]);
        map[wire] = pins.count ? open_operator(&builder, label, operands) : label != SYMBOL_ZERO;
    }
    assert(cells.outputs.count == bits->count);
    netlist gates = finish(&builder, &cells, map);
    netlist_free(&cells);
    return gates;
}

static literal and_gates(gate_builder *ands, operator_kind kind, literal left, literal right) {
    if (kind == OP_AND)
        return add_gate(ands, OP_AND, left, right);
    literal neither = add_gate(ands, OP_AND, left ^ 1, right ^ 1);
    if (kind == OP_OR)
        return neither ^ 1;
    literal both = add_gate(ands, OP_AND, left, right);
    return add_gate(ands, OP_AND, both ^ 1, neither ^ 1);
}

/* Depth first, and into the right operand first for all but an AND, as Yosys goes. */
static void convert_cone(gate_builder *ands, const netlist *circuit, literal *map, uint32_t root) {
    id_list pending = {0};
    array_push(&pending, root);
    while (pending.count) {
        uint32_t wire = array_last(&pending);
        if (map[wire] != NO_LITERAL) {
            pending.count--;
            continue;
        }
        gate old = netlist_gate(circuit, wire);
        uint32_t first = literal_wire(old.kind == OP_AND ? old.left : old.right);
        uint32_t second = literal_wire(old.kind == OP_AND ? old.right : old.left);
        if (map[first] == NO_LITERAL || map[second] == NO_LITERAL)
            array_push(&pending, map[first] == NO_LITERAL ? first : second);
        else
            map[wire] = and_gates(ands, old.kind, literal_mapped(map, old.left),
                                  literal_mapped(map, old.right));
    }
    array_free(&pending);
}

netlist netlist_to_ands(const netlist *circuit, const literal *inputs) {
    delay_model model = UNIT_DELAYS;
    gate_builder ands = gate_builder_create(circuit->input_count, &model);
    literal *map = input_map(circuit);
    if (inputs)
        memcpy(map + 1, inputs, circuit->input_count * sizeof *inputs);
    EACH(bit, circuit->outputs)
        convert_cone(&ands, circuit, map, literal_wire(circuit->outputs.items[bit]));
    return finish(&ands, circuit, map);
}
