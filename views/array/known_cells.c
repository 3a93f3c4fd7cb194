#include "views/array/known_cells.h"

#include "engine/logic/terms/cut.h"

known_list known_cells(const exploration *run, const moment *shown) {
    const rulebook *book = exploration_rules(run);
    known_list known = {0};
    EACH(at, shown->pins) {
        const pinned_cell *pin = &shown->pins.items[at];
        array_push(&known,
                   (known_cell){pin->compressor, book->items[pin->compressor]->cell, pin, false});
    }
    for (rule_id id = book->count; id-- > 0;) {
        const rule *entry = book->items[id];
        if (entry->file && entry->cell && !entry->cell->outputs[0].operation &&
            exploration_total_tally(run, id).fired)
            array_push(&known, (known_cell){.rule = id, .type = entry->cell});
    }
    return known;
}

void cell_order_outputs(const cell_type *type, const cell_output *outputs[CELL_OUTPUTS]) {
    for (uint32_t index = 0; index < type->output_count; index++) {
        const cell_output *next = &type->outputs[index];
        uint32_t at = index;
        for (; at && 2 * outputs[at - 1]->column + outputs[at - 1]->goes_sideways >
                         2 * next->column + next->goes_sideways;
             at--)
            outputs[at] = outputs[at - 1];
        outputs[at] = next;
    }
}

static uint64_t operate(operator_kind operation, const uint64_t *operands) {
    uint64_t value = 0;
    uint32_t count = operator_cell(operation)->input_count;
    for (uint32_t row = 0; row < 1U << count; row++) {
        uint64_t here = truth_invert_if(0, operator_value(operation, count_ones(row)));
        for (uint32_t at = 0; at < count; at++)
            here &= truth_invert_if(operands[at], !(row >> at & 1));
        value |= here;
    }
    return value;
}

void cell_simulate(const cell_type *type, uint64_t signals[CELL_SIGNALS]) {
    EACH_GATE(next, type) {
        uint64_t operands[3] = {0};
        for (uint32_t at = 0; next->operands[at]; at++)
            operands[at] = signals[signal_index(next->operands[at])];
        signals[signal_index(next->signal)] = operate(next->operation, operands);
    }
}

uint64_t cell_output_value(const cell_output *output, const uint64_t *signals) {
    return output->operation ? operate(output->operation, signals)
                             : signals[signal_index(output->signal)];
}

enum { FITTING_EFFORT = 20000 };

typedef struct {
    const term_store *terms;
    const cell_type *type;
    operands_test *will_do;
    void *context;
    uint32_t effort;
} cell_fitting;

typedef struct {
    term_id of_signal[CELL_SIGNALS];
} signal_terms;

static bool bind_operands(signal_terms *bound, const cell_gate *part, id_span children,
                          const uint8_t *order) {
    EACH(at, children) {
        term_id *term = &bound->of_signal[signal_index(part->operands[at])];
        if (*term != NO_TERM && *term != children.items[order[at]])
            return false;
        *term = children.items[order[at]];
    }
    return true;
}

/* A gate comes after its operands, so going backwards each is bound before it is looked at. */
static bool fit_gates(cell_fitting *work, const signal_terms *bound, uint32_t count) {
    const cell_gate *gates = work->type->expansion;
    while (count && bound->of_signal[signal_index(gates[count - 1].signal)] == NO_TERM)
        count--;
    if (!count)
        return work->will_do(work->context, bound->of_signal);
    const cell_gate *part = &gates[count - 1];
    term_id term = bound->of_signal[signal_index(part->signal)];
    if (term_symbol(work->terms, term) != part->operation)
        return false;
    uint8_t order[SHAPE_PINS];
    uint32_t arity = term_children(work->terms, term).count;
    for (uint32_t index = 0; work->effort && pin_order(arity, index, order); index++) {
        signal_terms more = *bound;
        work->effort--;
        if (bind_operands(&more, part, term_children(work->terms, term), order) &&
            fit_gates(work, &more, count - 1))
            return true;
    }
    return false;
}

bool cell_sum_fits(const term_store *terms, const cell_type *type, term_id sum,
                   operands_test *will_do, void *context) {
    const cell_output *outputs[CELL_OUTPUTS] = {type->outputs};
    cell_order_outputs(type, outputs);
    signal_terms bound;
    for (uint32_t at = 0; at < CELL_SIGNALS; at++)
        bound.of_signal[at] = NO_TERM;
    bound.of_signal[signal_index(outputs[0]->signal)] = sum;
    uint32_t count = 0;
    EACH_GATE(next, type)
        count++;
    return fit_gates(&(cell_fitting){terms, type, will_do, context, FITTING_EFFORT}, &bound, count);
}
