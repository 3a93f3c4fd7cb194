#include "engine/logic/terms/delay.h"

delay pattern_delay(const delay_model *model, const pattern *shape, const delay *variables) {
    delay times[PATTERN_PART_LIMIT] = {0};
    EACH(part, shape->parts) {
        const pattern_part *next = &shape->parts.items[part];
        id_span children = pattern_children(shape, part);
        delay operands[OPERAND_LIMIT] = {0};
        EACH(i, children) {
            operands[LESSER(i, OPERAND_LIMIT - 1)] = times[children.items[i]];
            times[part] = GREATER(times[part], times[children.items[i]]);
        }
        if (next->kind != PATTERN_NODE)
            times[part] = variables[next->value];
        else if (!is_arithmetic(next->value))
            times[part] = delay_of(model, next->value, operands);
    }
    return times[shape->parts.count - 1];
}

delay delay_of(const delay_model *model, symbol label, const delay *operands) {
    if (symbol_operator(label) == OP_INPUT)
        return model->arrivals.count ? model->arrivals.items[symbol_payload(label)] : 0;
    if (is_shape(label))
        return shape_delay(symbol_payload(label), operands, GATE_DELAY, model->xor_delay);
    if (!is_gate(label) && !is_cell(label))
        return is_closed(label) ? pattern_delay(model, defined_body(label), operands) : 0;
    const pin_delay *ways = operator_output(label)->delays;
    uint32_t last = operator_cell(label)->input_count - 1;
    delay early = LESSER(operands[0], operands[last]), late = GREATER(operands[0], operands[last]);
    if (last < 2)
        return late + pin_time(model, ways[last]);
    delay middle = GREATER(early, LESSER(late, operands[1]));
    return GREATER(middle + pin_time(model, ways[1]),
                   GREATER(late, operands[1]) + pin_time(model, ways[2]));
}

delay expansion_delay(const delay_model *model, const cell_type *type, uint32_t output,
                      const delay *pins) {
    assert(output < type->output_count && type->expansion[0].signal);
    delay signals[CELL_SIGNALS] = {0};
    memcpy(signals, pins, type->input_count * sizeof *pins);
    EACH_GATE(next, type) {
        delay operands[3] = {0};
        for (uint32_t i = 0; next->operands[i]; i++)
            operands[i] = signals[signal_index(next->operands[i])];
        signals[signal_index(next->signal)] = delay_of(model, next->operation, operands);
    }
    return signals[signal_index(type->outputs[output].signal)];
}

delay *term_cone_delays(const term_cone *cone, const term_store *terms, const delay_model *model) {
    delay *delays = allocate(cone->order.count, sizeof *delays);
    EACH(at, cone->order) {
        symbol label = term_symbol(terms, cone->order.items[at]);
        id_span children = term_children(terms, cone->order.items[at]);
        delay operands[OPERAND_LIMIT] = {0}, latest = 0;
        EACH(i, children) {
            delay arrival = delays[term_cone_position(cone, children.items[i])];
            operands[LESSER(i, OPERAND_LIMIT - 1)] = arrival;
            latest = GREATER(latest, arrival);
        }
        delays[at] = is_arithmetic(label) ? latest : delay_of(model, label, operands);
    }
    return delays;
}

uint32_t term_cone_gates(const term_cone *cone, const term_store *terms) {
    uint32_t gates = 0;
    EACH(at, cone->order)
        gates += operator_area(term_symbol(terms, cone->order.items[at]));
    return gates;
}
