#include "views/array/unfold.h"

enum {
    DOT_LIMIT = 1 << 18,
    CHAIN_LIMIT = 6,
};

/* The operands of an adder that would have a given bit as its sum. NO_TERM is the constant 1. */
typedef struct {
    term_id operands[3];
    uint32_t count;
} guess;

typedef struct {
    dot_diagram *diagram;
    term_store *terms;
    const simulation *samples;
    column_list columns; /* every dot so far */
} unfolding;

static uint32_t add_dot(unfolding *work, term_id term, uint32_t column, uint32_t taker) {
    uint32_t index = work->diagram->dots.count;
    array_push(&work->diagram->dots,
               (dot){.term = term, .column = column, .maker = NO_ID, .taker = taker});
    array_push(&work->columns.items[column], index);
    return index;
}

static uint64_t sample_lane(const unfolding *work, term_id term, uint32_t lane) {
    if (term == NO_TERM)
        return UINT64_MAX;
    return sliced_lane(simulation_value(work->samples, term), work->samples->lanes, 0, lane);
}

/* Whether `bit` is the adder's carry on every sample; NO_TERM asks whether the carry is 0. */
static bool is_carry(const unfolding *work, const guess *adder, term_id bit) {
    for (uint32_t lane = 0; lane < work->samples->lanes; lane++) {
        uint64_t a = sample_lane(work, adder->operands[0], lane);
        uint64_t b = sample_lane(work, adder->operands[1], lane);
        uint64_t c = adder->count > 2 ? sample_lane(work, adder->operands[2], lane) : 0;
        if (((a & b) | (c & (a | b))) != (bit == NO_TERM ? 0 : sample_lane(work, bit, lane)))
            return false;
    }
    return true;
}

static bool has_operand(const term_store *terms, term_id term, term_id operand) {
    id_span children = term_children(terms, term);
    EACH(index, children)
        if (children.items[index] == operand)
            return true;
    return false;
}

/* Two rare carries may agree on all samples, so one that reads the adder's operand goes first. */
static uint32_t find_carry(const unfolding *work, const guess *adder, uint32_t column) {
    uint32_t found = NO_ID;
    const id_list *above = &work->columns.items[column + 1];
    for (int by_function = 0; by_function < 2 && found == NO_ID; by_function++)
        for (uint32_t index = 0; index < above->count && found == NO_ID; index++) {
            const dot *bit = &work->diagram->dots.items[above->items[index]];
            if (bit->maker == NO_ID &&
                (by_function || has_operand(work->terms, bit->term, adder->operands[0])) &&
                is_carry(work, adder, bit->term))
                found = above->items[index];
        }
    return found;
}

/* Whether inverters and XORs lead from the term to an adder cell. */
static bool leads_to_cell(const term_store *terms, term_id term, uint32_t room) {
    symbol label = term_symbol(terms, term);
    if (!room || (label != OP_NOT && label != OP_XOR))
        return is_cell(label);
    id_span children = term_children(terms, term);
    return leads_to_cell(terms, children.items[0], room - 1) ||
           (label == OP_XOR && leads_to_cell(terms, children.items[1], room - 1));
}

static bool try_adder(unfolding *work, uint32_t sum, guess adder) {
    dot_diagram *diagram = work->diagram;
    uint32_t column = diagram->dots.items[sum].column, index = diagram->adders.count;
    bool is_top = column + 1 == diagram->width;
    uint32_t carry = is_top ? NO_ID : find_carry(work, &adder, column);
    if (carry == NO_ID &&
        !(leads_to_cell(work->terms, diagram->dots.items[sum].term, CHAIN_LIMIT) &&
          (is_top || is_carry(work, &adder, NO_TERM))))
        return false;
    dot_adder found = {.input_count = adder.count, .sum = sum, .carry = carry};
    for (uint32_t at = 0; at < adder.count; at++) {
        term_id operand = adder.operands[at];
        found.inputs[at] = add_dot(
            work, operand == NO_TERM ? term_constant(work->terms, 1) : operand, column, index);
    }
    array_push(&diagram->adders, found);
    diagram->dots.items[sum].maker = index;
    if (carry != NO_ID)
        diagram->dots.items[carry].maker = index;
    return true;
}

static guess operands_of(const term_store *terms, term_id term) {
    id_span children = term_children(terms, term);
    guess found = {.operands = {NO_TERM, NO_TERM, NO_TERM}, .count = children.count};
    EACH(index, children)
        found.operands[index] = children.items[index];
    return found;
}

static bool is_xor(const term_store *terms, term_id term) {
    return term_symbol(terms, term) == OP_XOR || term_symbol(terms, term) == OP_HA_SUM;
}

static void undo_xor(unfolding *work, uint32_t sum, guess half) {
    for (uint32_t side = 0; side < 2; side++) {
        if (term_symbol(work->terms, half.operands[side]) != OP_XOR)
            continue;
        guess full = operands_of(work->terms, half.operands[side]);
        full.operands[full.count++] = half.operands[1 - side];
        if (try_adder(work, sum, full))
            return;
    }
    try_adder(work, sum, half);
}

/* An adder with a constant 1 among its operands has an inverter for its last gate. */
static void undo_inverter(unfolding *work, uint32_t sum, term_id operand) {
    if (is_xor(work->terms, operand)) {
        guess full = operands_of(work->terms, operand);
        full.count = 3;
        if (try_adder(work, sum, full))
            return;
    }
    try_adder(work, sum, (guess){{operand, NO_TERM}, 2});
}

static void undo_adder(unfolding *work, uint32_t sum) {
    term_id term = work->diagram->dots.items[sum].term;
    symbol label = term_symbol(work->terms, term);
    if (work->diagram->dots.count > DOT_LIMIT)
        return;
    if (label == OP_FA_SUM || label == OP_HA_SUM)
        try_adder(work, sum, operands_of(work->terms, term));
    else if (label == OP_XOR)
        undo_xor(work, sum, operands_of(work->terms, term));
    else if (label == OP_NOT)
        undo_inverter(work, sum, term_children(work->terms, term).items[0]);
}

/* Gives the adders a new order: `order` lists their present indices. */
static void reorder_adders(dot_diagram *diagram, const id_list *order) {
    dot_adder *was = duplicate(diagram->adders.items, order->count, sizeof *was);
    EACH(index, *order) {
        dot_adder *adder = &diagram->adders.items[index];
        *adder = was[order->items[index]];
        for (uint32_t at = 0; at < adder->input_count; at++)
            diagram->dots.items[adder->inputs[at]].taker = index;
        diagram->dots.items[adder->sum].maker = index;
        if (adder->carry != NO_ID)
            diagram->dots.items[adder->carry].maker = index;
    }
    free(was);
}

void diagram_unfold(dot_diagram *diagram, const column_list *columns, term_store *terms,
                    const simulation *samples) {
    unfolding work = {.diagram = diagram, .terms = terms, .samples = samples};
    array_resize(&work.columns, columns->count);
    /* From the top, so that a column's carries have all come to light before it is undone. */
    for (uint32_t column = columns->count; column-- > 0;) {
        EACH(index, columns->items[column])
            add_dot(&work, columns->items[column].items[index], column, NO_ID);
        EACH(index, work.columns.items[column])
            undo_adder(&work, work.columns.items[column].items[index]);
    }
    id_list reversed = {0};
    EACH(index, diagram->adders)
        array_push(&reversed, diagram->adders.count - 1 - index);
    reorder_adders(diagram, &reversed);
    array_free(&reversed);
    columns_free(&work.columns);
}

/* The first stage that has the dot. */
static uint32_t birth_stage(const dot_diagram *diagram, uint32_t index) {
    uint32_t maker = diagram->dots.items[index].maker;
    return maker == NO_ID ? 0 : diagram->adders.items[maker].stage + 1;
}

/* Puts each adder as early as its operands and `earliest` allow; returns the number of stages. */
static uint32_t schedule(dot_diagram *diagram, const uint32_t *earliest) {
    uint32_t count = 0;
    EACH(index, diagram->adders) {
        dot_adder *adder = &diagram->adders.items[index];
        adder->stage = earliest ? earliest[index] : 0;
        for (uint32_t at = 0; at < adder->input_count; at++)
            adder->stage = GREATER(adder->stage, birth_stage(diagram, adder->inputs[at]));
        count = GREATER(count, adder->stage + 1);
    }
    return count;
}

/* For each of `count` values, how many distinct ones are less. The caller frees them. */
static uint32_t *ranks_of(const uint32_t *values, uint32_t count) {
    uint32_t most = 0, *ranks = allocate(count, sizeof *ranks);
    for (uint32_t index = 0; index < count; index++)
        most = GREATER(most, values[index]);
    uint32_t *below = allocate((size_t)most + 2, sizeof *below);
    for (uint32_t index = 0; index < count; index++)
        below[values[index] + 1] = 1;
    for (uint32_t value = 0; value <= most; value++)
        below[value + 1] += below[value];
    for (uint32_t index = 0; index < count; index++)
        ranks[index] = below[values[index]];
    free(below);
    return ranks;
}

static void fill_stages(dot_diagram *diagram) {
    EACH(index, diagram->adders) {
        const dot_adder *adder = &diagram->adders.items[index];
        dot_stage *stage = &diagram->stages.items[adder->stage];
        *(adder->input_count == 3 ? &stage->full_adders : &stage->half_adders) += 1;
        for (uint32_t at = 0; at < adder->input_count; at++)
            array_push(&stage->columns.items[diagram->dots.items[adder->sum].column],
                       adder->inputs[at]);
    }
    EACH(index, diagram->dots) {
        const dot *bit = &diagram->dots.items[index];
        uint32_t end =
            bit->taker == NO_ID ? diagram->stages.count : diagram->adders.items[bit->taker].stage;
        for (uint32_t stage = birth_stage(diagram, index); stage < end; stage++)
            array_push(&diagram->stages.items[stage].columns.items[bit->column], index);
    }
}

void diagram_stage(dot_diagram *diagram, const uint32_t *placed) {
    uint32_t *ranks = ranks_of(placed, diagram->adders.count);
    uint32_t fewest = schedule(diagram, NULL);
    if (schedule(diagram, ranks) > fewest)
        schedule(diagram, NULL);
    free(ranks);
    id_list order = {0};
    array_resize(&diagram->stages, fewest + 1);
    EACH(stage, diagram->stages) {
        array_resize(&diagram->stages.items[stage].columns, diagram->width);
        EACH(index, diagram->adders)
            if (diagram->adders.items[index].stage == stage)
                array_push(&order, index);
    }
    reorder_adders(diagram, &order);
    array_free(&order);
    fill_stages(diagram);
}
