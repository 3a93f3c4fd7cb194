#include "engine/phases/arrays/wire.h"

/* What a wire that is only timed has for its part. */
#define PART_UNDRAFTED (NO_ID - 3)

uint32_t gates_of(symbol label) {
    if (label == OP_FA_SUM || label == OP_FA_CARRY)
        return label == OP_FA_SUM ? 2 : 3;
    return operator_of(label)->on_bits && label != OP_NOT;
}

static wire draft_gate(wire_builder *builder, symbol label, const wire *operands, uint32_t count) {
    part_id parts[3];
    delay arrivals[3];
    for (uint32_t i = 0; i < count; i++) {
        parts[i] = operands[i].part;
        arrivals[i] = operands[i].arrival;
    }
    builder->gates += gates_of(label);
    part_id part = builder->offers ? proposal_draft(builder->offers, label, (id_span){parts, count})
                                   : PART_UNDRAFTED;
    return (wire){part, delay_of(builder->model, label, arrivals)};
}

static wire draft_pair(wire_builder *builder, symbol label, wire left, wire right) {
    return draft_gate(builder, label, (wire[]){left, right}, 2);
}

wire wire_not(wire_builder *builder, wire bit) {
    if (wire_is_constant(bit))
        return wire_is_one(bit) ? WIRE_ZERO : WIRE_ONE;
    if (builder->offers && part_is_draft(bit.part) &&
        proposal_symbol(builder->offers, bit.part) == OP_NOT)
        return (wire){proposal_children(builder->offers, bit.part).items[0], bit.arrival};
    return draft_gate(builder, OP_NOT, &bit, 1);
}

wire wire_and(wire_builder *builder, wire left, wire right) {
    if (wire_is_zero(left) || wire_is_one(right))
        return left;
    if (wire_is_zero(right) || wire_is_one(left))
        return right;
    return draft_pair(builder, OP_AND, left, right);
}

wire wire_or(wire_builder *builder, wire left, wire right) {
    if (wire_is_one(left) || wire_is_zero(right))
        return left;
    if (wire_is_one(right) || wire_is_zero(left))
        return right;
    return draft_pair(builder, OP_OR, left, right);
}

wire wire_xor(wire_builder *builder, wire left, wire right) {
    if (wire_is_constant(left))
        return wire_is_one(left) ? wire_not(builder, right) : right;
    if (wire_is_constant(right))
        return wire_is_one(right) ? wire_not(builder, left) : left;
    return draft_pair(builder, OP_XOR, left, right);
}

wire wire_half_sum(wire_builder *builder, wire left, wire right) {
    bool folds = wire_is_constant(left) || wire_is_constant(right);
    return folds ? wire_xor(builder, left, right) : draft_pair(builder, OP_HA_SUM, left, right);
}

wire wire_half_carry(wire_builder *builder, wire left, wire right) {
    bool folds = wire_is_constant(left) || wire_is_constant(right);
    return folds ? wire_and(builder, left, right) : draft_pair(builder, OP_HA_CARRY, left, right);
}

adder_outputs wire_half_adder(wire_builder *builder, wire left, wire right) {
    wire sum = wire_half_sum(builder, left, right);
    return (adder_outputs){sum, wire_half_carry(builder, left, right)};
}

wire wire_full_carry(wire_builder *builder, wire first, wire second, wire third) {
    return draft_gate(builder, OP_FA_CARRY, (wire[]){first, second, third}, 3);
}

static adder_outputs add_to_constant(wire_builder *builder, wire constant, wire left, wire right) {
    if (wire_is_zero(constant))
        return wire_half_adder(builder, left, right);
    wire sum = wire_not(builder, wire_xor(builder, left, right));
    return (adder_outputs){sum, wire_or(builder, left, right)};
}

adder_outputs wire_full_adder(wire_builder *builder, wire first, wire second, wire third) {
    wire operands[] = {first, second, third};
    for (uint32_t i = 0; i < 3; i++)
        if (wire_is_constant(operands[i]))
            return add_to_constant(builder, operands[i], operands[(i + 1) % 3],
                                   operands[(i + 2) % 3]);
    wire sum = draft_gate(builder, OP_FA_SUM, operands, 3);
    return (adder_outputs){sum, wire_full_carry(builder, first, second, third)};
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
