#include "engine/phases/arrays/wire.h"

static wire draft_gate(wire_builder *builder, symbol label, const wire *operands, uint32_t count) {
    assert(count == operator_cell(label)->input_count);
    part_id parts[3] = {0};
    delay arrivals[3] = {0};
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = operands[i].part;
        arrivals[i] = operands[i].arrival;
    }
    builder->gates += operator_area(label);
    part_id part = builder->offers ? proposal_draft(builder->offers, label, (id_span){parts, count})
                                   : PART_UNDRAFTED;
    return (wire){part, delay_of(builder->model, label, arrivals)};
}

wire wire_not(wire_builder *builder, wire bit) {
    if (wire_is_constant(bit))
        return wire_is_one(bit) ? WIRE_ZERO : WIRE_ONE;
    if (builder->offers && part_is_draft(bit.part) &&
        proposal_symbol(builder->offers, bit.part) == OP_NOT)
        return (wire){proposal_children(builder->offers, bit.part).items[0], bit.arrival};
    return draft_gate(builder, OP_NOT, &bit, 1);
}

/* Two wires never count as the same, since those that are only timed all have one part. */
static wire draft_pair(wire_builder *builder, symbol label, wire left, wire right) {
    wire choices[] = {WIRE_ZERO, left, right};
    literal folded;
    if (!gate_fold(label, wire_is_constant(left) ? wire_is_one(left) : literal_of(1),
                   wire_is_constant(right) ? wire_is_one(right) : literal_of(2), &folded))
        return draft_gate(builder, label, choices + 1, 2);
    wire kept = choices[literal_wire(folded)];
    return literal_inverted(folded) ? wire_not(builder, kept) : kept;
}

wire wire_and(wire_builder *builder, wire left, wire right) {
    return draft_pair(builder, OP_AND, left, right);
}

wire wire_or(wire_builder *builder, wire left, wire right) {
    return draft_pair(builder, OP_OR, left, right);
}

wire wire_xor(wire_builder *builder, wire left, wire right) {
    return draft_pair(builder, OP_XOR, left, right);
}

wire wire_gate(wire_builder *builder, symbol label, const wire *operands) {
    uint32_t count = operator_cell(label)->input_count;
    if (count < 3)
        return count == 1 ? wire_not(builder, operands[0])
                          : draft_pair(builder, label, operands[0], operands[1]);
    for (uint32_t i = 0; i < count; i++) {
        wire left = operands[(i + 1) % count], right = operands[(i + 2) % count];
        if (wire_is_zero(operands[i]))
            return draft_pair(builder, label == OP_FA_SUM ? OP_HA_SUM : OP_HA_CARRY, left, right);
        if (wire_is_one(operands[i]))
            return label == OP_FA_SUM ? wire_not(builder, wire_xor(builder, left, right))
                                      : wire_or(builder, left, right);
    }
    return draft_gate(builder, label, operands, count);
}

void wire_cell(wire_builder *builder, const cell_type *type, const wire *inputs, wire *outputs) {
    wire signals[CELL_SIGNALS] = {0};
    memcpy(signals, inputs, type->input_count * sizeof *inputs);
    for (const cell_gate *next = type->expansion; !type->outputs[0].operation && next->signal;
         next++) {
        wire operands[3] = {0};
        for (uint32_t i = 0; next->operands[i]; i++)
            operands[i] = signals[signal_index(next->operands[i])];
        signals[signal_index(next->signal)] = wire_gate(builder, next->operation, operands);
    }
    for (uint32_t i = 0; i < type->output_count; i++) {
        const cell_output *output = &type->outputs[i];
        outputs[i] = output->operation ? wire_gate(builder, output->operation, signals)
                                       : signals[signal_index(output->signal)];
    }
}

adder_outputs wire_adder(wire_builder *builder, wire first, wire second, wire third) {
    wire operands[] = {first, second, third}, sum = wire_gate(builder, OP_FA_SUM, operands);
    return (adder_outputs){sum, wire_gate(builder, OP_FA_CARRY, operands)};
}

part_id draft_gathered(proposals *offers, symbol label, id_list *parts) {
    id_span operands = SPAN_OF(*parts);
    parts->count = 0;
    if (operands.count == 0)
        return draft_constant(offers, 0);
    return operands.count == 1 ? operands.items[0] : proposal_draft(offers, label, operands);
}

part_id wire_part(proposals *offers, wire bit) {
    return wire_is_constant(bit) ? draft_constant(offers, wire_is_one(bit)) : bit.part;
}

static delay sort_key(wire bit) {
    return wire_is_constant(bit) ? -NEVER : bit.arrival;
}

void wires_sort(wire_list *bits) {
    EACH(i, *bits) {
        wire moved = bits->items[i];
        uint32_t place = i;
        for (; place > 0 && sort_key(bits->items[place - 1]) > sort_key(moved); place--)
            bits->items[place] = bits->items[place - 1];
        bits->items[place] = moved;
    }
}

void delays_insert(delay_list *times, delay time) {
    array_push(times, time);
    uint32_t place = times->count - 1;
    for (; place > 0 && times->items[place - 1] > time; place--)
        times->items[place] = times->items[place - 1];
    times->items[place] = time;
}
