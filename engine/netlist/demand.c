#include "engine/netlist/demand.h"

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
} demand_survey;

static void ask(demand_survey *survey, term_id term, uint32_t width, bool as_word) {
    term_demand *demand = &survey->demands[term_cone_position(survey->cone, term)];
    demand->width = GREATER(demand->width, width);
    demand->is_word |= as_word;
}

static uint32_t full_width(const demand_survey *survey, term_id term) {
    return range_width(survey->ranges[term_cone_position(survey->cone, term)]);
}

static bool wraps_within(const demand_survey *survey, term_id term, uint32_t width) {
    symbol label = term_symbol(survey->terms, term);
    if (label != OP_TRUNC && label != OP_NEGATE)
        return false;
    uint32_t kept = term_amount(survey->terms, term);
    term_id operand = term_children(survey->terms, term).items[1];
    return kept < width && (label == OP_NEGATE || kept < full_width(survey, operand));
}

static void pass_down(demand_survey *survey, term_id term, term_demand *demand) {
    symbol label = term_symbol(survey->terms, term);
    bool wraps = wraps_within(survey, term, demand->width);
    if (wraps)
        demand->width = term_amount(survey->terms, term);
    demand->is_word |= wraps || !is_arithmetic(label) || label == OP_PICK;
    if (demand->is_word)
        demand->width = LESSER(demand->width, full_width(survey, term));

    bool reads_bits = operator_of(label)->on_bits || label == OP_PICK || label == OP_MULTIPLY;
    uint32_t width = label == OP_PICK ? term_amount(survey->terms, term) + 1 : demand->width;
    id_span children = term_children(survey->terms, term);
    EACH(index, children) {
        uint32_t column = operand_column(survey->terms, term, index);
        if ((int)index != operator_of(label)->amount_at && column < width)
            ask(survey, children.items[index], width - column, reads_bits);
    }
}

term_demand *term_cone_demands(const term_cone *cone, const design *target) {
    demand_survey survey = {&target->terms, cone, term_cone_ranges(cone, &target->terms),
                            allocate(cone->order.count, sizeof(term_demand))};
    EACH(index, target->outputs)
        ask(&survey, target->outputs.items[index].term, target->outputs.items[index].width, true);
    for (uint32_t position = cone->order.count; position-- > 0;)
        if (survey.demands[position].width)
            pass_down(&survey, cone->order.items[position], &survey.demands[position]);
    free(survey.ranges);
    return survey.demands;
}
