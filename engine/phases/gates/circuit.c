#include "engine/phases/gates/circuit.h"

static void link_readers(gate_circuit *made) {
    element *elements = made->elements.items;
    uint32_t total = 0;
    EACH(position, made->elements) {
        elements[position].first_reader = total;
        total += elements[position].uses;
    }
    array_resize(&made->readers, total);
    EACH(position, made->elements)
        for (uint32_t i = 0; is_gate(elements[position].label) && i < 2; i++) {
            element *source = &elements[elements[position].operands[i]];
            made->readers.items[source->first_reader + source->reader_count++] = position;
        }
}

/* Counts a use, and returns the position. */
static uint32_t use(gate_circuit *made, const uint32_t *positions, pin bit) {
    uint32_t position = bit.part == NO_ID ? 0 : positions[bit.part];
    made->elements.items[position].uses++;
    return position;
}

gate_circuit gate_circuit_of(const selection *chosen) {
    gate_circuit made = {0};
    uint32_t *positions = allocate(chosen->net->id_limit, sizeof *positions);
    array_push(&made.elements, (element){.output = PIN_ZERO, .label = SYMBOL_ZERO});
    EACH(i, chosen->order) {
        class_id owner = chosen->order.items[i];
        if (!chosen->uses[owner] || pin_of(chosen, owner).part != owner)
            continue;
        const choice *option = selected(chosen, owner);
        element added = {.output = pin_of(chosen, owner),
                         .label = option->label,
                         .required = chosen->required[owner]};
        for (uint32_t side = 0; side < option->arity; side++) {
            pin operand = pin_of(chosen, option->operands[side]);
            added.operands[side] = use(&made, positions, operand);
            added.inverted[side] = operand.inverted;
        }
        assert(option->arity != 1);
        positions[owner] = made.elements.count;
        array_push(&made.elements, added);
    }
    EACH(bit, chosen->net->roots)
        use(&made, positions, pin_of(chosen, chosen->net->roots.items[bit]));
    link_readers(&made);
    free(positions);
    return made;
}

void gate_circuit_free(gate_circuit *circuit) {
    array_free(&circuit->elements, &circuit->readers);
}
