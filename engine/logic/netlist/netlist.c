#include "engine/logic/netlist/netlist.h"

#include "engine/logic/netlist/builder.h"
#include "engine/logic/terms/simulate.h"

/* A netlist in the making that knows when each wire settles, to choose a full adder's fast pin. */
typedef struct {
    netlist_builder builder;
    const delay_model *model;
    delay_list settles; /* by wire */
} timed_builder;

static delay settle_time(const timed_builder *timed, literal signal) {
    return timed->settles.items[literal_wire(signal)];
}

static delay gate_time(const timed_builder *timed, operator_kind kind, literal left,
                       literal right) {
    delay operands[] = {settle_time(timed, left), settle_time(timed, right)};
    return delay_of(timed->model, kind, operands);
}

static literal add_gate(timed_builder *timed, operator_kind kind, literal left, literal right) {
    literal output = builder_gate(&timed->builder, kind, left, right);
    if (literal_wire(output) == timed->settles.count)
        array_push(&timed->settles, gate_time(timed, kind, left, right));
    return output;
}

static literal add_full_adder(timed_builder *timed, symbol label, const literal *pins) {
    uint32_t latest = 2;
    for (uint32_t pin = 2; pin-- > 0;)
        if (settle_time(timed, pins[pin]) > settle_time(timed, pins[latest]))
            latest = pin;
    literal first = pins[latest == 0], second = pins[latest == 2 ? 1 : 2], fast = pins[latest];
    if (label == OP_FA_SUM)
        return add_gate(timed, OP_XOR, add_gate(timed, OP_XOR, first, second), fast);

    /* The sum's XOR can stand in for the OR, which saves a gate wherever it is in time. */
    delay needed = GREATER(gate_time(timed, OP_OR, first, second), settle_time(timed, fast));
    bool shares = gate_time(timed, OP_XOR, first, second) <= needed;
    literal generate = add_gate(timed, OP_AND, first, second);
    literal propagate = add_gate(timed, shares ? OP_XOR : OP_OR, first, second);
    return add_gate(timed, OP_OR, generate, add_gate(timed, OP_AND, fast, propagate));
}

static literal add_node(timed_builder *timed, symbol label, const literal *operands) {
    switch (symbol_operator(label)) {
    case OP_CONSTANT:
        return label == SYMBOL_ZERO ? LITERAL_FALSE : LITERAL_TRUE;
    case OP_INPUT:
        return literal_of(1 + symbol_payload(label));
    case OP_NOT:
        return operands[0] ^ 1;
    case OP_AND:
    case OP_HA_CARRY:
        return add_gate(timed, OP_AND, operands[0], operands[1]);
    case OP_OR:
        return add_gate(timed, OP_OR, operands[0], operands[1]);
    case OP_XOR:
    case OP_HA_SUM:
        return add_gate(timed, OP_XOR, operands[0], operands[1]);
    default:
        return add_full_adder(timed, label, operands);
    }
}

netlist netlist_build(const design *target, const word_list *bits, const delay_model *model) {
    const term_store *terms = &target->terms;
    timed_builder timed = {.builder.circuit.input_count = target->input_count, .model = model};
    array_push(&timed.settles, 0);
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        array_push(&timed.settles, delay_of(model, symbol_make(OP_INPUT, bit), NULL));

    term_cone cone = {0};
    term_cone_add_words(&cone, terms, bits);
    literal *built = allocate(cone.order.count, sizeof *built);
    EACH(position, cone.order) {
        term_id term = cone.order.items[position];
        assert(!is_arithmetic(term_symbol(terms, term)));
        id_span children = term_children(terms, term);
        literal operands[3] = {0};
        EACH(index, children)
            operands[index] = built[term_cone_position(&cone, children.items[index])];
        built[position] = add_node(&timed, term_symbol(terms, term), operands);
    }
    EACH(bit, *bits)
        array_push(&timed.builder.circuit.outputs,
                   built[term_cone_position(&cone, bits->items[bit].term)]);
    free(built);
    term_cone_free(&cone);
    array_free(&timed.settles);
    return builder_finish(&timed.builder);
}

void netlist_free(netlist *circuit) {
    array_free(&circuit->gates);
    array_free(&circuit->outputs);
}

uint32_t netlist_depth(const netlist *circuit) {
    uint32_t *depths = allocate(netlist_wire_count(circuit), sizeof *depths);
    EACH(index, circuit->gates) {
        gate next = circuit->gates.items[index];
        depths[netlist_first_gate(circuit) + index] =
            1 + GREATER(depths[literal_wire(next.left)], depths[literal_wire(next.right)]);
    }
    uint32_t deepest = 0;
    EACH(bit, circuit->outputs)
        deepest = GREATER(deepest, depths[literal_wire(circuit->outputs.items[bit])]);
    free(depths);
    return deepest;
}

VECTORISED void netlist_simulate(const netlist *circuit, uint64_t *planes, uint32_t lanes) {
    EACH(index, circuit->gates) {
        gate next = circuit->gates.items[index];
        uint64_t *restrict out = planes + (size_t)(netlist_first_gate(circuit) + index) * lanes;
        const uint64_t *left = planes + (size_t)literal_wire(next.left) * lanes;
        const uint64_t *right = planes + (size_t)literal_wire(next.right) * lanes;
        uint64_t flip_left = -(uint64_t)literal_inverted(next.left);
        uint64_t flip_right = -(uint64_t)literal_inverted(next.right);
        uint64_t when_both = next.kind == OP_XOR ? 0 : UINT64_MAX;
        uint64_t when_one = next.kind == OP_AND ? 0 : UINT64_MAX;
        for (uint32_t lane = 0; lane < lanes; lane++) {
            uint64_t first = left[lane] ^ flip_left, second = right[lane] ^ flip_right;
            out[lane] = (first & second & when_both) | ((first ^ second) & when_one);
        }
    }
}
