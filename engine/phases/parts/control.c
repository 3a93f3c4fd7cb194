/* The part of parts.h that cuts out the control logic. */
#include "engine/phases/parts/parts.h"

#include "engine/egraph/egraph.h"

static bool is_logic(const term_store *terms, term_id term) {
    return operator_of(term_symbol(terms, term))->on_bits;
}

static void count_gates(design_parts *parts, const term_store *terms) {
    bool *feeds_arithmetic = allocate(parts->cone.order.count, sizeof *feeds_arithmetic);
    for (uint32_t at = parts->cone.order.count; at-- > 0;) {
        symbol label = term_symbol(terms, parts->cone.order.items[at]);
        id_span operands = term_children(terms, parts->cone.order.items[at]);
        EACH(i, operands)
            feeds_arithmetic[parts_position(parts, operands.items[i])] |=
                feeds_arithmetic[at] || is_arithmetic(label);
        parts->control.gates += operator_area(label);
        if (!feeds_arithmetic[at] && !parts->levels.items[at])
            parts->control.bystanders += operator_area(label);
    }
    free(feeds_arithmetic);
}

static void add_port_bit(const design_parts *parts, id_list *bits, id_list *numbers, term_id term) {
    uint32_t *number = &numbers->items[parts_position(parts, term)];
    if (*number != NO_ID)
        return;
    *number = bits->count;
    array_push(bits, term);
}

static void find_ports(design_parts *parts, const design *target) {
    const term_store *terms = &target->terms;
    control_logic *control = &parts->control;
    EACH(at, parts->cone.order) {
        array_push(&control->input_at, NO_ID);
        array_push(&control->output_at, NO_ID);
        term_id term = parts->cone.order.items[at];
        id_span operands = term_children(terms, term);
        EACH(i, operands) {
            term_id operand = operands.items[i];
            if (is_logic(terms, operand) && !is_logic(terms, term))
                add_port_bit(parts, &control->outputs, &control->output_at, operand);
            else if (is_logic(terms, term) && !is_logic(terms, operand) &&
                     symbol_operator(term_symbol(terms, operand)) != OP_CONSTANT)
                add_port_bit(parts, &control->inputs, &control->input_at, operand);
        }
    }
    EACH(i, target->outputs)
        if (is_logic(terms, target->outputs.items[i].term))
            add_port_bit(parts, &control->outputs, &control->output_at,
                         target->outputs.items[i].term);
}

void control_cut(design_parts *parts, const design *target) {
    control_logic *control = &parts->control;
    count_gates(parts, &target->terms);
    find_ports(parts, target);
    control->as_it_came = allocate(1, sizeof *control->as_it_came);
    design *logic = control->as_it_came->shape = allocate(1, sizeof *logic);
    logic->name = duplicate_string("control");
    logic->outside.is_part = true;
    design_add_vector(logic, "in", false, control->inputs.count);
    design_add_vector(logic, "out", true, control->outputs.count);
    term_copier copier = {.into = &logic->terms, .from = &target->terms};
    EACH(i, control->inputs)
        copier_bind(&copier, control->inputs.items[i], term_input(&logic->terms, i));
    EACH(i, control->outputs)
        array_push(&logic->outputs, (word){copier_copy(&copier, control->outputs.items[i]), 1});
    copier_free(&copier);
    word_list bits = logic->outputs;
    array_unshare(&bits);
    array_push(&control->as_it_came->steps, bits);
}

void control_free(control_logic *control) {
    derivation_free(control->as_it_came);
    array_free(&control->inputs, &control->outputs, &control->input_at, &control->output_at);
}
