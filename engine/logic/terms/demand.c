#include "engine/logic/terms/demand.h"

uint32_t operand_column(const term_store *terms, term_id term, uint32_t operand) {
    symbol label = term_symbol(terms, term);
    if (label == OP_ROW)
        return term_children(terms, term).count - 1 - operand;
    return label == OP_SHIFT ? term_amount(terms, term) : 0;
}

typedef struct {
    const term_store *terms;
    const term_cone *cone;
    value_range *ranges;
    term_demand *demands;
} demand_pass;

static void ask(demand_pass *work, term_id term, uint32_t width, bool as_word) {
    term_demand *demand = &work->demands[term_cone_position(work->cone, term)];
    demand->width = GREATER(demand->width, width);
    demand->is_word |= as_word;
}

static uint32_t full_width(const demand_pass *work, term_id term) {
    return range_width(work->ranges[term_cone_position(work->cone, term)]);
}

static bool wraps_within(const demand_pass *work, term_id term, uint32_t width) {
    symbol label = term_symbol(work->terms, term);
    if (label != OP_TRUNC && label != OP_NEGATE)
        return false;
    uint32_t kept = term_amount(work->terms, term);
    term_id operand = term_children(work->terms, term).items[1];
    return kept < width && (label == OP_NEGATE || kept < full_width(work, operand));
}

static void pass_down(demand_pass *work, term_id term, term_demand *demand) {
    symbol label = term_symbol(work->terms, term);
    bool wraps = wraps_within(work, term, demand->width);
    if (wraps)
        demand->width = term_amount(work->terms, term);
    demand->is_word |= wraps || !is_arithmetic(label) || label == OP_PICK;
    if (demand->is_word)
        demand->width = LESSER(demand->width, full_width(work, term));

    bool reads_bits = operator_of(label)->on_bits || label == OP_PICK || label == OP_MULTIPLY;
    uint32_t width = label == OP_PICK ? term_amount(work->terms, term) + 1 : demand->width;
    id_span children = term_children(work->terms, term);
    EACH(index, children) {
        uint32_t column = operand_column(work->terms, term, index);
        if ((int)index != operator_of(label)->amount_at && column < width)
            ask(work, children.items[index], width - column, reads_bits);
    }
}

term_demand *term_cone_demands(const term_cone *cone, const design *target) {
    demand_pass work = {&target->terms, cone, term_cone_ranges(cone, &target->terms),
                        allocate(cone->order.count, sizeof(term_demand))};
    EACH(index, target->outputs)
        ask(&work, target->outputs.items[index].term, target->outputs.items[index].width, true);
    for (uint32_t position = cone->order.count; position-- > 0;)
        if (work.demands[position].width)
            pass_down(&work, cone->order.items[position], &work.demands[position]);
    free(work.ranges);
    return work.demands;
}
