#include "engine/logic/terms/delay.h"

static delay full_adder_delay(const delay_model *model, symbol label, const delay *operands) {
    delay first = LESSER(operands[0], operands[1]), second = GREATER(operands[0], operands[1]);
    delay last = GREATER(second, operands[2]);
    delay middle = GREATER(first, LESSER(second, operands[2]));
    if (label == OP_FA_SUM)
        return GREATER(middle + model->xor_delay, last) + model->xor_delay;
    return GREATER(middle + GATE_DELAY, last) + 2 * GATE_DELAY;
}

delay delay_of(const delay_model *model, symbol label, const delay *operands) {
    switch (symbol_operator(label)) {
    case OP_INPUT:
        return model->arrivals.count ? model->arrivals.items[symbol_payload(label)] : 0;
    case OP_NOT:
        return operands[0];
    case OP_AND:
    case OP_OR:
    case OP_HA_CARRY:
        return GREATER(operands[0], operands[1]) + GATE_DELAY;
    case OP_XOR:
    case OP_HA_SUM:
        return GREATER(operands[0], operands[1]) + model->xor_delay;
    case OP_FA_SUM:
    case OP_FA_CARRY:
        return full_adder_delay(model, label, operands);
    default:
        return 0;
    }
}

delay *term_cone_delays(const term_cone *cone, const term_store *terms, const delay_model *model) {
    delay *delays = allocate(cone->order.count, sizeof *delays);
    EACH(at, cone->order) {
        symbol label = term_symbol(terms, cone->order.items[at]);
        id_span children = term_children(terms, cone->order.items[at]);
        delay operands[3] = {0}, latest = 0;
        EACH(i, children) {
            delay arrival = delays[term_cone_position(cone, children.items[i])];
            operands[LESSER(i, 2)] = arrival;
            latest = GREATER(latest, arrival);
        }
        delays[at] = is_arithmetic(label) ? latest : delay_of(model, label, operands);
    }
    return delays;
}

uint32_t term_cone_gates(const term_cone *cone, const term_store *terms) {
    static const uint8_t gates_of[OP_COUNT] = {
        [OP_AND] = 1,      [OP_OR] = 1,     [OP_XOR] = 1,      [OP_HA_SUM] = 1,
        [OP_HA_CARRY] = 1, [OP_FA_SUM] = 2, [OP_FA_CARRY] = 3,
    };
    uint32_t gates = 0;
    EACH(at, cone->order)
        gates += gates_of[symbol_operator(term_symbol(terms, cone->order.items[at]))];
    return gates;
}
