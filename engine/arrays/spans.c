#include "engine/arrays/spans.h"

/* The time of a carry that is always 0. */
enum {
    ABSENT = -NEVER
};

static const span no_span = {SPAN_NONE, 0, 0};

uint32_t span_index(span signal) {
    static const span_kind at_one_position[SPAN_KIND_COUNT] = {
        [SPAN_PROPAGATE] = SPAN_PROPAGATE,
        [SPAN_TRANSMIT] = SPAN_TRANSMIT,
        [SPAN_LING_PROPAGATE] = SPAN_TRANSMIT,
        [SPAN_PSEUDO_CARRY] = SPAN_CARRY,
        [SPAN_CARRY] = SPAN_CARRY,
        [SPAN_SUM] = SPAN_PROPAGATE,
    };
    span_kind kind = signal.high == signal.low ? at_one_position[signal.kind] : signal.kind;
    return (signal.high * (signal.high + 1) / 2 + signal.low) * SPAN_KIND_COUNT + kind;
}

uint32_t span_index_limit(const span_table *table) {
    return table->count * (table->count + 1) / 2 * SPAN_KIND_COUNT;
}

static delay earliest(const span_table *table, span signal) {
    return signal.kind == SPAN_NONE ? ABSENT : table->earliest[span_index(signal)];
}

static bool is_product(span_kind kind) {
    return kind < SPAN_PSEUDO_CARRY;
}

static recipe combine(const span_table *table, span_kind kind, span upper, span pass, span lower) {
    if (earliest(table, lower) == ABSENT)
        return (recipe){{upper, no_span, no_span}, {0, 0, 0}, 0};
    bool joins = earliest(table, upper) != ABSENT, masks = pass.kind != SPAN_NONE;
    delay outer = !joins ? 0 : kind == SPAN_SUM ? table->model->xor_delay : GATE_DELAY;
    delay inner = outer + (masks ? GATE_DELAY : 0);
    return (recipe){
        {joins ? upper : no_span, pass, lower}, {outer, inner, inner}, (uint32_t)joins + masks};
}

/* What lets a carry from below `split` through to the top of a signal. A sum needs the XORs, so
 * that the carry cannot pass while another is made; carries share them unless ORs are faster. */
static span pass_of(const span_table *table, span signal, uint32_t split, bool ling) {
    uint32_t high = signal.high - (signal.kind != SPAN_CARRY), low = split - ling;
    if (high < low)
        return no_span;
    if (signal.kind != SPAN_SUM && table->model->xor_delay > GATE_DELAY)
        return (span){SPAN_TRANSMIT, high, low};
    return (span){ling ? SPAN_LING_PROPAGATE : SPAN_PROPAGATE, high, low};
}

/* Cuts a span into `high`..split and split-1..`low`. */
static recipe cut(const span_table *table, span signal, uint32_t split, bool ling) {
    span upper = {signal.kind, signal.high, split}, lower = {signal.kind, split - 1, signal.low};
    if (is_product(signal.kind)) {
        upper.kind = signal.kind == SPAN_LING_PROPAGATE ? SPAN_PROPAGATE : signal.kind;
        return combine(table, signal.kind, no_span, upper, lower);
    }
    lower.kind = ling ? SPAN_PSEUDO_CARRY : SPAN_CARRY;
    return combine(table, signal.kind, upper, pass_of(table, signal, split, ling), lower);
}

static recipe carry_from_pseudo_carry(const span_table *table, span carry) {
    return combine(table, SPAN_CARRY, no_span, (span){SPAN_TRANSMIT, carry.high, carry.high},
                   (span){SPAN_PSEUDO_CARRY, carry.high, carry.low});
}

static bool takes_pseudo_carries(const span_table *table, span signal) {
    return table->style == STYLE_LING && !is_product(signal.kind);
}

static uint32_t lowest_split(const span_table *table, span signal) {
    return signal.kind == SPAN_SUM && table->style == STYLE_PREFIX ? signal.high : signal.low + 1;
}

uint32_t span_recipe_count(span signal) {
    return 2 * (signal.high - signal.low);
}

bool span_recipe(const span_table *table, span signal, uint32_t number, recipe *out) {
    uint32_t split = signal.high - number / 2;
    bool ling = number % 2;
    if (split < lowest_split(table, signal) || (ling && !takes_pseudo_carries(table, signal)))
        return false;
    /* A pseudo-carry of one position gains nothing, which leaves its number free. */
    if (ling && split == signal.low + 1) {
        *out = carry_from_pseudo_carry(table, signal);
        return signal.kind == SPAN_CARRY;
    }
    *out = cut(table, signal, split, ling);
    return true;
}

static delay operand_time(const span_table *table, const recipe *way, uint32_t operand) {
    return earliest(table, way->operands[operand]) + way->latencies[operand];
}

static delay upper_time(const span_table *table, const recipe *way) {
    delay upper = operand_time(table, way, RECIPE_UPPER);
    return way->operands[RECIPE_PASS].kind == SPAN_NONE
               ? upper
               : GREATER(upper, operand_time(table, way, RECIPE_PASS));
}

static delay recipe_time(const span_table *table, recipe way) {
    return GREATER(upper_time(table, &way), operand_time(table, &way, RECIPE_LOWER));
}

/* A higher split makes the upper part faster and the lower part slower: bisects for the balance. */
static delay best_cut_time(const span_table *table, span signal, uint32_t least, bool ling) {
    if (least > signal.high)
        return NEVER;
    delay best = recipe_time(table, cut(table, signal, signal.high, ling));
    for (uint32_t beyond = signal.high; least < beyond;) {
        uint32_t split = (least + beyond) / 2;
        recipe way = cut(table, signal, split, ling);
        delay upper = upper_time(table, &way), lower = operand_time(table, &way, RECIPE_LOWER);
        best = LESSER(best, GREATER(upper, lower));
        if (upper > lower)
            least = split + 1;
        else
            beyond = split;
    }
    return best;
}

static void time_span(span_table *table, span signal) {
    delay best = best_cut_time(table, signal, lowest_split(table, signal), false);
    if (takes_pseudo_carries(table, signal)) {
        delay with_ling = best_cut_time(table, signal, signal.low + 2, true);
        best = LESSER(best, with_ling);
        if (signal.kind == SPAN_CARRY)
            best = LESSER(best, recipe_time(table, carry_from_pseudo_carry(table, signal)));
    }
    table->earliest[span_index(signal)] = best;
}

static void time_position(span_table *table, const bit_heap *rows, uint32_t position) {
    drafter pen = {.model = table->model};
    wire a = heap_bit(rows, table->first_column + position, 0);
    wire b = heap_bit(rows, table->first_column + position, 1);
    adder_outputs half = wire_half_adder(&pen, a, b);
    delay *times = &table->earliest[span_index((span){SPAN_PROPAGATE, position, position})];
    times[SPAN_PROPAGATE] = half.sum.arrival;
    times[SPAN_TRANSMIT] = wire_or(&pen, a, b).arrival;
    times[SPAN_CARRY] = wire_is_zero(half.carry) ? ABSENT : half.carry.arrival;
}

span_table span_table_create(const bit_heap *rows, const delay_model *model, adder_style style) {
    span_table table = {model, style, heap_first_unreduced(rows), 0, NULL};
    table.count = rows->columns.count - table.first_column;
    table.earliest = allocate(span_index_limit(&table), sizeof *table.earliest);
    for (uint32_t high = 0; high < table.count; high++) {
        time_position(&table, rows, high);
        for (uint32_t low = high; low-- > 0;)
            for (span_kind kind = 0; kind < SPAN_KIND_COUNT; kind++)
                time_span(&table, (span){kind, high, low});
    }
    return table;
}

void span_table_free(span_table *table) {
    free(table->earliest);
    table->earliest = NULL;
}

delay span_table_bit_delay(const span_table *table, const bit_heap *rows, uint32_t column) {
    if (column < table->first_column)
        return heap_bit(rows, column, 0).arrival;
    return earliest(table, (span){SPAN_SUM, column - table->first_column, 0});
}

delay span_table_delay(const span_table *table, const bit_heap *rows) {
    delay latest = 0;
    EACH(column, rows->columns)
        latest = GREATER(latest, span_table_bit_delay(table, rows, column));
    return latest;
}
