#include "engine/phases/gates/pin.h"

#include "engine/logic/cells/literal.h"

/* How many of a tree's earliest parts are tried in pairs for a gate that exists. */
enum { PAIRING_LIMIT = 6 };

pin pin_of(const selection *timing, class_id owner) {
    assert(timing->taken[owner] != NO_ID);
    bool inverted = false;
    for (; selected(timing, owner)->label == OP_NOT; inverted = !inverted)
        owner = selected(timing, owner)->operands[0];
    symbol label = selected(timing, owner)->label;
    if (symbol_operator(label) == OP_CONSTANT)
        return pin_invert_if(PIN_ZERO, inverted != (label == SYMBOL_ONE));
    return (pin){owner, inverted, timing->arrival[owner]};
}

static class_id find_node(const pin_builder *builder, symbol label, id_span operands) {
    EACH(i, operands)
        if (part_is_draft(operands.items[i]))
            return NO_ID;
    node_id node = egraph_lookup(builder->now->view.graph, label, operands);
    return node == NO_ID ? NO_ID : egraph_find(builder->now->view.graph, node);
}

/* The gate's class in any of the ways to spell it with inverters; PIN_ZERO's part if it has none.
 */
static pin find_gate(const pin_builder *builder, symbol gate, pin left, pin right) {
    if (part_is_draft(left.part) || part_is_draft(right.part))
        return PIN_ZERO;
    class_id lefts[2] = {left.part, find_node(builder, OP_NOT, SPAN(left.part))};
    class_id rights[2] = {right.part, find_node(builder, OP_NOT, SPAN(right.part))};
    for (uint32_t flips = 0; flips < 4; flips++) {
        bool flip_left = flips & 1, flip_right = flips >> 1;
        if (gate != OP_XOR && flip_left != flip_right)
            continue;
        symbol label = gate == OP_XOR || !flips ? gate : OP_AND + OP_OR - gate;
        class_id owner = find_node(
            builder, label,
            SPAN(lefts[left.inverted != flip_left], rights[right.inverted != flip_right]));
        if (owner != NO_ID && builder->timing->taken[owner] != NO_ID)
            return pin_invert_if(pin_of(builder->timing, owner),
                                 gate == OP_XOR ? flip_left != flip_right : flip_left);
    }
    return PIN_ZERO;
}

static part_id part_of(const pin_builder *builder, pin bit) {
    if (bit.part == NO_ID)
        return proposal_draft(builder->offers, bit.inverted ? SYMBOL_ONE : SYMBOL_ZERO, EMPTY_SPAN);
    return bit.inverted ? proposal_draft(builder->offers, OP_NOT, SPAN(bit.part)) : bit.part;
}

/* One spelling for each gate, with the fewest inverters: at most one, and only under an AND. */
static pin draft_gate(const pin_builder *builder, symbol gate, pin left, pin right) {
    bool inverted = false;
    if (gate == OP_XOR) {
        inverted = left.inverted != right.inverted;
        left.inverted = right.inverted = false;
    } else if (left.inverted + right.inverted + (gate == OP_OR) > 1) {
        inverted = true;
        gate = OP_AND + OP_OR - gate;
        left.inverted = !left.inverted;
        right.inverted = !right.inverted;
    }
    part_id operands[2] = {part_of(builder, left)};
    operands[1] = part_of(builder, right);
    return (pin){proposal_draft(builder->offers, gate, (id_span){operands, 2}), inverted, 0};
}

pin build_gate(const pin_builder *builder, symbol gate, pin left, pin right) {
    assert(gate >= OP_AND && gate <= OP_XOR);
    pin choices[] = {PIN_ZERO, left, right};
    literal folded;
    if (gate_fold(gate, literal_of(left.part != NO_ID) | left.inverted,
                  literal_of(right.part == NO_ID ? 0 : 2 - (left.part == right.part)) |
                      right.inverted,
                  &folded)) {
        choices[literal_wire(folded)].inverted = literal_inverted(folded);
        return choices[literal_wire(folded)];
    }
    delay arrival =
        delay_of(builder->now->view.model, gate, (const delay[]){left.arrival, right.arrival});
    pin result = find_gate(builder, gate, left, right);
    if (result.part == NO_ID)
        result = draft_gate(builder, gate, left, right);
    else
        arrival = LESSER(arrival, result.arrival);
    result.arrival = arrival;
    return result;
}

static bool comes_later(pin left, pin right) {
    return left.arrival != right.arrival ? left.arrival > right.arrival : left.part > right.part;
}

/* Keeps the first `count` + 1 pins in order, the earliest last. */
static void insert_pin(pin *pins, uint32_t count, pin added) {
    for (; count && comes_later(added, pins[count - 1]); count--)
        pins[count] = pins[count - 1];
    pins[count] = added;
}

static pin take_pin(pin_list *parts, uint32_t from_end) {
    assert(from_end < parts->count);
    pin *place = &parts->items[--parts->count - from_end], taken = *place;
    memmove(place, place + 1, from_end * sizeof *place);
    return taken;
}

/* Any two of the parts that are no later than the second earliest may go first. */
static pin join_earliest(const pin_builder *builder, symbol gate, pin_list *parts) {
    const pin *last = &array_last(parts);
    uint32_t tied = 2, first = 0, second = 1;
    while (tied < LESSER(parts->count, (uint32_t)PAIRING_LIMIT) &&
           (last - tied)->arrival == (last - 1)->arrival)
        tied++;
    for (uint32_t far = tied - 1; tied > 2 && far > 0; far--)
        for (uint32_t near = 0; near < far; near++) {
            pin left = *(last - near), right = *(last - far);
            bool loses_no_time = near == 0 || last->arrival == left.arrival;
            if (loses_no_time && find_gate(builder, gate, left, right).part != NO_ID)
                first = near, second = far;
        }
    pin right = take_pin(parts, second);
    return build_gate(builder, gate, take_pin(parts, first), right);
}

pin build_tree(const pin_builder *builder, symbol gate, pin_list *parts) {
    if (!parts->count)
        return pin_invert_if(PIN_ZERO, gate == OP_AND);
    EACH(i, *parts)
        insert_pin(parts->items, i, parts->items[i]);
    while (parts->count > 1) {
        pin joined = join_earliest(builder, gate, parts);
        insert_pin(parts->items, parts->count++, joined);
    }
    return array_pop(parts);
}

bool propose_pin(const pin_builder *builder, class_id owner, pin right) {
    assert(!part_is_draft(owner));
    return propose(builder->offers, selected(builder->timing, owner)->node,
                   part_of(builder, right));
}
