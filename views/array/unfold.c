#include "views/array/unfold.h"

#include "engine/phases/products/label.h"

enum {
    DOT_LIMIT = 1 << 18,
    COMPRESSOR_OPERANDS = 5,
    CARRY_DEPTH = 5, /* gates and inverters between an adder's operands and its carry */
};

/* The operands of an adder that would have a given bit as its sum. NO_TERM is the constant 1. */
typedef struct {
    term_id operands[COMPRESSOR_OPERANDS];
    uint32_t count;
} guess;

/* The samples on which at least two of a guess's operands are 1, and at least four. */
typedef struct {
    uint64_t two[SAMPLE_LANES], four[SAMPLE_LANES];
} tally;

typedef struct {
    dot_diagram *diagram;
    term_store *terms;
    const simulation *samples;
    known_list *known;
    const known_cell *trying;
    bool is_exhaustive;
    column_list columns; /* every dot so far */
    uint32_t sum;        /* the dot that is being undone */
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
    return sliced_lane(simulation_value(work->samples, term), SAMPLE_LANES, 0, lane);
}

static uint64_t dot_lane(const unfolding *work, uint32_t index, uint32_t lane) {
    return index == NO_ID ? 0 : sample_lane(work, work->diagram->dots.items[index].term, lane);
}

static tally tally_of(const unfolding *work, const guess *adder) {
    tally ones = {0};
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++) {
        uint64_t one = 0, three = 0;
        for (uint32_t at = 0; at < adder->count; at++) {
            uint64_t bit = sample_lane(work, adder->operands[at], lane);
            ones.four[lane] |= three & bit;
            three |= ones.two[lane] & bit;
            ones.two[lane] |= one & bit;
            one |= bit;
        }
    }
    return ones;
}

/* Whether two dots add up to half the tally, rounded down. NO_ID is a 0. */
static bool are_carries(const unfolding *work, const tally *ones, uint32_t first, uint32_t second) {
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++) {
        uint64_t one = dot_lane(work, first, lane), other = dot_lane(work, second, lane);
        if ((one | other) != ones->two[lane] || (one & other) != ones->four[lane])
            return false;
    }
    return true;
}

static bool is_made_of(const term_store *terms, term_id term, const guess *adder, uint32_t depth) {
    for (uint32_t at = 0; at < adder->count; at++)
        if (adder->operands[at] == term)
            return true;
    id_span children = term_children(terms, term);
    bool is_made = depth && children.count;
    EACH(index, children)
        is_made = is_made && is_made_of(terms, children.items[index], adder, depth - 1);
    return is_made;
}

/* The dots of the next column that no adder has made, and that are 1 only with two operands.
 * Samples can miss a rare case, so unless they are all there are, the dot must be made of the
 * operands. */
static id_list possible_carries(const unfolding *work, const guess *adder, const tally *ones) {
    const id_list *above = &work->columns.items[work->diagram->dots.items[work->sum].column + 1];
    id_list possible = {0};
    EACH(index, *above) {
        const dot *bit = &work->diagram->dots.items[above->items[index]];
        bool fits = bit->maker == NO_ID;
        for (uint32_t lane = 0; fits && lane < SAMPLE_LANES; lane++)
            fits = !(dot_lane(work, above->items[index], lane) & ~ones->two[lane]);
        if (fits && (work->is_exhaustive || is_made_of(work->terms, bit->term, adder, CARRY_DEPTH)))
            array_push(&possible, above->items[index]);
    }
    return possible;
}

/* When the first four operands are odd, a 4:2 compressor passes its last on as its carry. */
static bool passes_last(const unfolding *work, const guess *adder, uint32_t carry) {
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++) {
        uint64_t last = sample_lane(work, adder->operands[adder->count - 1], lane);
        if ((dot_lane(work, work->sum, lane) ^ last) & (dot_lane(work, carry, lane) ^ last))
            return false;
    }
    return true;
}

static bool find_carries(const unfolding *work, const guess *adder, const tally *ones,
                         dot_adder *found) {
    id_list possible = possible_carries(work, adder, ones);
    bool is_compressor = adder->count == COMPRESSOR_OPERANDS;
    for (uint32_t first = 0; first < possible.count && found->outputs[1] == NO_ID; first++)
        for (uint32_t second = 0; second < (is_compressor ? possible.count : 1); second++) {
            uint32_t carry = possible.items[first],
                     other = is_compressor ? possible.items[second] : NO_ID;
            if (carry != other && are_carries(work, ones, carry, other) &&
                (!is_compressor || passes_last(work, adder, carry))) {
                found->outputs[1] = carry;
                found->outputs[2] = other;
            }
        }
    array_free(&possible);
    return found->outputs[1] != NO_ID;
}

/* In the top column there are no carries to go by, and a cell's carry may be known to be 0. */
static bool is_adder(const unfolding *work, const guess *adder, dot_adder *found) {
    const dot *sum = &work->diagram->dots.items[work->sum];
    if (sum->column + 1 == work->diagram->width)
        return partial_label_of(work->terms, sum->term).kind == PARTIAL_OTHER;
    tally ones = tally_of(work, adder);
    return find_carries(work, adder, &ones, found) ||
           (is_cell(term_symbol(work->terms, sum->term)) && are_carries(work, &ones, NO_ID, NO_ID));
}

static void keep_adder(unfolding *work, dot_adder found, const term_id *operands) {
    dot_diagram *diagram = work->diagram;
    uint32_t column = diagram->dots.items[work->sum].column, index = diagram->adders.count;
    for (uint32_t at = 0; at < found.input_count; at++)
        found.inputs[at] =
            add_dot(work, operands[at] == NO_TERM ? term_constant(work->terms, 1) : operands[at],
                    column, index);
    array_push(&diagram->adders, found);
    diagram_link_adder(diagram, index);
}

static bool try_adder(unfolding *work, const guess *adder) {
    dot_adder found = {.outputs = {work->sum, NO_ID, NO_ID},
                       .input_count = adder->count,
                       .output_count = adder->count == COMPRESSOR_OPERANDS ? 3 : 2,
                       .sideways = 1U << 2,
                       .rule = NO_ID};
    if (!is_adder(work, adder, &found))
        return false;
    keep_adder(work, found, adder->operands);
    return true;
}

static bool has_values(const unfolding *work, uint32_t index, const uint64_t *values) {
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++)
        if (dot_lane(work, index, lane) != values[lane])
            return false;
    return true;
}

/* Finds the dot that is an output of the cell being tried, unless that is 0 or beyond the top. */
static bool find_output(const unfolding *work, dot_adder *found, uint32_t output, uint32_t column,
                        const uint64_t *values) {
    found->outputs[output] = NO_ID;
    if (column >= work->columns.count)
        return true;
    EACH(at, work->columns.items[column]) {
        uint32_t index = work->columns.items[column].items[at];
        bool is_free = work->diagram->dots.items[index].maker == NO_ID;
        for (uint32_t earlier = 0; earlier < output; earlier++)
            is_free &= found->outputs[earlier] != index;
        if (is_free && has_values(work, index, values)) {
            found->outputs[output] = index;
            return true;
        }
    }
    return has_values(work, NO_ID, values);
}

/* A cell's outputs on all the samples, in the order of a `dot_adder`'s. */
typedef struct {
    const cell_output *outputs[CELL_OUTPUTS];
    uint64_t values[CELL_OUTPUTS][SAMPLE_LANES];
} cell_samples;

static cell_samples sample_cell(const unfolding *work, const cell_type *type,
                                const term_id *operands) {
    cell_samples cell = {0};
    cell_order_outputs(type, cell.outputs);
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++) {
        uint64_t signals[CELL_SIGNALS] = {0};
        for (uint32_t at = 0; at < type->input_count; at++)
            signals[at] = sample_lane(work, operands[at], lane);
        cell_simulate(type, signals);
        for (uint32_t at = 0; at < type->output_count; at++)
            cell.values[at][lane] = cell_output_value(cell.outputs[at], signals);
    }
    return cell;
}

static bool try_known(void *context, const term_id *operands) {
    unfolding *work = context;
    const cell_type *type = work->trying->type;
    cell_samples cell = sample_cell(work, type, operands);
    if (!has_values(work, work->sum, cell.values[0]))
        return false;
    dot_adder found = {.outputs = {work->sum},
                       .input_count = type->input_count,
                       .output_count = type->output_count,
                       .rule = work->trying->rule,
                       .is_pinned = work->trying->pin};
    uint32_t column = work->diagram->dots.items[work->sum].column;
    for (uint32_t at = 1; at < type->output_count; at++) {
        found.sideways |= (uint32_t)cell.outputs[at]->goes_sideways << at;
        if (!find_output(work, &found, at, column + cell.outputs[at]->column, cell.values[at]))
            return false;
    }
    keep_adder(work, found, operands);
    return true;
}

/* A counter's carry may look like an adder's sum, and must be left for the counter to claim. */
static bool awaits_pin(const unfolding *work) {
    EACH(index, *work->known) {
        const known_cell *next = &work->known->items[index];
        uint32_t column = work->diagram->dots.items[work->sum].column;
        if (!next->pin || next->is_found || cell_is_adder(next->type) ||
            next->pin->column + 1 != column)
            continue;
        cell_samples cell = sample_cell(work, next->type, next->pin->inputs);
        for (uint32_t at = 1; at < next->type->output_count; at++)
            if (has_values(work, work->sum, cell.values[at]))
                return true;
    }
    return false;
}

static bool undo_known_cell(unfolding *work) {
    dot sum = work->diagram->dots.items[work->sum];
    EACH(index, *work->known) {
        known_cell *next = &work->known->items[index];
        const pinned_cell *pin = next->pin;
        work->trying = next;
        if (!pin ? cell_sum_fits(work->terms, next->type, sum.term, try_known, work)
                 : !next->is_found && (pin->column == NO_ID || pin->column == sum.column) &&
                       try_known(work, pin->inputs))
            return next->is_found = true;
    }
    return false;
}

/* Puts the operands of an XOR, a sum or an inverter in its place, which is `at`. An inverter is an
 * XOR with 1. */
static bool open_operand(const term_store *terms, guess *adder, uint32_t at) {
    term_id term = adder->operands[at];
    if (term == NO_TERM)
        return false;
    symbol label = term_symbol(terms, term);
    id_span children = term_children(terms, term);
    uint32_t count = label == OP_NOT ? 2 : children.count;
    if ((label != OP_XOR && label != OP_HA_SUM && label != OP_FA_SUM &&
         (label != OP_NOT || adder->count > 1)) ||
        adder->count + count - 1 > COMPRESSOR_OPERANDS)
        return false;
    memmove(&adder->operands[at + count], &adder->operands[at + 1],
            (adder->count - at - 1) * sizeof term);
    adder->count += count - 1;
    for (uint32_t index = 0; index < count; index++)
        adder->operands[at + index] = index < children.count ? children.items[index] : NO_TERM;
    return true;
}

/* A 4:2 compressor is tried with each operand as the last. */
static bool try_guess(unfolding *work, guess adder) {
    if (adder.count < COMPRESSOR_OPERANDS)
        return try_adder(work, &adder);
    for (uint32_t turn = 0; turn < COMPRESSOR_OPERANDS; turn++) {
        if (try_adder(work, &adder))
            return true;
        term_id first = adder.operands[0];
        memmove(adder.operands, adder.operands + 1, (adder.count - 1) * sizeof first);
        adder.operands[adder.count - 1] = first;
    }
    return false;
}

/* Tries each way to open the operands from `from` on until there are `wanted` of them. */
static bool try_openings(unfolding *work, guess adder, uint32_t from, uint32_t wanted) {
    if (adder.count >= wanted)
        return adder.count == wanted && try_guess(work, adder);
    for (uint32_t at = from; at < adder.count; at++) {
        guess wider = adder;
        if (open_operand(work->terms, &wider, at) && try_openings(work, wider, at, wanted))
            return true;
    }
    return false;
}

static void undo_adder(unfolding *work) {
    static const uint32_t sizes[] = {2, 3, COMPRESSOR_OPERANDS};
    if (work->diagram->dots.count < DOT_LIMIT && (awaits_pin(work) || undo_known_cell(work)))
        return;
    guess sum = {{work->diagram->dots.items[work->sum].term}, 1};
    for (uint32_t index = 0; index < COUNT_OF(sizes) && work->diagram->dots.count < DOT_LIMIT;
         index++)
        if (try_openings(work, sum, 0, sizes[index]))
            return;
}

void diagram_link_adder(dot_diagram *diagram, uint32_t index) {
    const dot_adder *adder = &diagram->adders.items[index];
    for (uint32_t at = 0; at < adder->input_count; at++)
        diagram->dots.items[adder->inputs[at]].taker = index;
    for (uint32_t at = 0; at < adder->output_count; at++) {
        if (adder->outputs[at] == NO_ID)
            continue;
        diagram->dots.items[adder->outputs[at]].maker = index;
        diagram->dots.items[adder->outputs[at]].output = at;
    }
}

void diagram_unfold(dot_diagram *diagram, const column_list *columns, design *target,
                    const simulation *samples, known_list *known) {
    unfolding work = {.diagram = diagram,
                      .terms = &target->terms,
                      .samples = samples,
                      .known = known,
                      .is_exhaustive = target->input_count <= SAMPLED_IN_FULL};
    array_resize(&work.columns, columns->count);
    /* From the top, so that a column's carries have all come to light before it is undone. */
    for (uint32_t column = columns->count; column-- > 0;) {
        EACH(index, columns->items[column])
            add_dot(&work, columns->items[column].items[index], column, NO_ID);
        EACH(index, work.columns.items[column]) {
            work.sum = work.columns.items[column].items[index];
            undo_adder(&work);
        }
    }
    columns_free(&work.columns);
}
