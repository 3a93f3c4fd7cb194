#include "engine/proof/builder.h"

#include "engine/base/hash.h"

enum { FIRST_SLOT_COUNT = 256 };

/* A gate as an AND or an XOR with sorted operands, the XOR's uninverted. `*inverted` says whether
 * the original is the complement of the result. */
static gate gate_normalised(gate original, bool *inverted) {
    literal left = original.left, right = original.right;
    *inverted = original.kind == OP_OR;
    if (original.kind == OP_OR) {
        left ^= 1;
        right ^= 1;
    } else if (original.kind == OP_XOR) {
        *inverted = literal_inverted(left ^ right);
        left &= ~1U;
        right &= ~1U;
    }
    return (gate){original.kind == OP_XOR ? OP_XOR : OP_AND, LESSER(left, right),
                  GREATER(left, right)};
}

/* Whether a normalised gate is a constant or one of its operands. */
static bool fold(gate key, literal *result) {
    if (key.kind == OP_XOR) {
        *result = key.left ^ key.right;
        return key.left == LITERAL_FALSE || key.left == key.right;
    }
    bool is_false = key.left == LITERAL_FALSE || key.left == (key.right ^ 1);
    *result = is_false ? LITERAL_FALSE : key.right;
    return is_false || key.left == LITERAL_TRUE || key.left == key.right;
}

/* The slot that holds the literal of a normalised gate, or the empty one where it belongs. */
static literal *slot_of(const xag_builder *builder, gate key) {
    uint64_t at = hash_mix(hash_mix(key.kind, key.left), key.right);
    for (;; at++) {
        literal *slot = &builder->slots.items[at & (builder->slots.count - 1)];
        if (!*slot)
            return slot;
        bool inverted;
        gate held = gate_normalised(*xag_driver(&builder->circuit, literal_wire(*slot)), &inverted);
        if (held.kind == key.kind && held.left == key.left && held.right == key.right)
            return slot;
    }
}

static void grow_slots(xag_builder *builder) {
    uint32_t count = GREATER(FIRST_SLOT_COUNT, 2 * builder->slots.count);
    builder->slots.count = 0;
    array_resize(&builder->slots, count);
    EACH(index, builder->circuit.gates) {
        bool inverted;
        gate key = gate_normalised(builder->circuit.gates.items[index], &inverted);
        *slot_of(builder, key) = literal_of(xag_first_gate(&builder->circuit) + index) ^ inverted;
    }
}

literal builder_gate(xag_builder *builder, operator_kind kind, literal left, literal right) {
    assert(kind == OP_AND || kind == OP_OR || kind == OP_XOR);
    assert(literal_wire(GREATER(left, right)) < xag_wire_count(&builder->circuit));
    bool inverted;
    gate wanted = {kind, left, right}, key = gate_normalised(wanted, &inverted);
    literal folded;
    if (fold(key, &folded))
        return folded ^ inverted;
    if (2 * builder->circuit.gates.count >= builder->slots.count)
        grow_slots(builder);
    literal *slot = slot_of(builder, key);
    if (!*slot) {
        array_push(&builder->circuit.gates, wanted);
        *slot = literal_of(xag_wire_count(&builder->circuit) - 1) ^ inverted;
    }
    return *slot ^ inverted;
}

literal builder_parity(xag_builder *builder, literal first, literal second, literal third) {
    return builder_gate(builder, OP_XOR, builder_gate(builder, OP_XOR, first, second), third);
}

literal builder_majority(xag_builder *builder, literal first, literal second, literal third) {
    literal generate = builder_gate(builder, OP_AND, first, second);
    literal propagate = builder_gate(builder, OP_XOR, first, second);
    return builder_gate(builder, OP_OR, generate, builder_gate(builder, OP_AND, third, propagate));
}

void builder_free(xag_builder *builder) {
    xag_free(&builder->circuit);
    array_free(&builder->slots);
}

static bool *wires_read(const xag *circuit) {
    bool *read = allocate(xag_wire_count(circuit), sizeof *read);
    EACH(bit, circuit->outputs)
        read[literal_wire(circuit->outputs.items[bit])] = true;
    for (uint32_t wire = xag_wire_count(circuit); wire-- > xag_first_gate(circuit);) {
        const gate *driver = xag_driver(circuit, wire);
        if (read[wire])
            read[literal_wire(driver->left)] = read[literal_wire(driver->right)] = true;
    }
    return read;
}

literal *xag_input_map(const xag *circuit) {
    literal *map = allocate(xag_wire_count(circuit), sizeof *map);
    for (uint32_t wire = 0; wire < xag_wire_count(circuit); wire++)
        map[wire] = wire < xag_first_gate(circuit) ? literal_of(wire) : NO_LITERAL;
    return map;
}

static void map_outputs(xag *copy, const xag *original, const literal *map) {
    EACH(bit, original->outputs)
        array_push(&copy->outputs, literal_mapped(map, original->outputs.items[bit]));
}

void builder_copy(xag_builder *builder, const xag *circuit, literal *map) {
    EACH(index, circuit->gates) {
        gate next = gate_mapped(map, circuit->gates.items[index]);
        map[xag_first_gate(circuit) + index] =
            builder_gate(builder, next.kind, next.left, next.right);
    }
    map_outputs(&builder->circuit, circuit, map);
}

xag_builder builder_from(const xag *circuit) {
    xag_builder builder = {.circuit.input_count = circuit->input_count};
    literal *map = xag_input_map(circuit);
    builder_copy(&builder, circuit, map);
    free(map);
    return builder;
}

xag builder_finish(xag_builder *builder) {
    const xag *whole = &builder->circuit;
    xag kept = {.input_count = whole->input_count};
    bool *read = wires_read(whole);
    literal *map = xag_input_map(whole);
    EACH(index, whole->gates) {
        uint32_t wire = xag_first_gate(whole) + index;
        if (!read[wire])
            continue;
        map[wire] = literal_of(xag_wire_count(&kept));
        array_push(&kept.gates, gate_mapped(map, whole->gates.items[index]));
    }
    map_outputs(&kept, whole, map);
    free(read);
    free(map);
    builder_free(builder);
    return kept;
}
