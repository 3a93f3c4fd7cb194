#include "engine/phases/arrays/spans.h"

enum {
    ABSENT = -NEVER, /* the time of a carry that is always 0 */
    HIGHEST_ORDER = 3,
};

static const span no_span = {.kind = SPAN_NONE};

static bool is_pass(span_kind kind) {
    return kind == SPAN_PROPAGATE || kind == SPAN_TRANSMIT;
}

static inline span named(span_kind kind, uint32_t order, uint32_t high, uint32_t low) {
    uint32_t length = high - low + 1;
    if (kind == SPAN_SUM)
        return (span){length == 1 ? SPAN_PROPAGATE : SPAN_SUM, 0, high, low};
    if (!is_pass(kind))
        return (span){kind, LESSER(order, length - 1), high, low};
    if (order == length || (kind == SPAN_TRANSMIT && length == 1))
        return (span){SPAN_OPEN_CARRY, 0, high, low};
    return (span){kind, kind == SPAN_TRANSMIT && order == 1 ? 0 : order, high, low};
}

span span_named(span_kind kind, uint32_t order, uint32_t high, uint32_t low) {
    assert(kind != SPAN_NONE && low <= high);
    return named(kind, order, high, low);
}

uint32_t span_index_limit(const span_table *table) {
    return span_index(table, (span){.high = table->count});
}

static inline delay earliest(const span_table *table, span signal) {
    return signal.kind == SPAN_NONE ? ABSENT : table->earliest[span_index(table, signal)];
}

static inline recipe combine(const span_table *table, span_kind kind, span upper, span pass,
                             span lower) {
    if (earliest(table, lower) == ABSENT)
        return (recipe){{upper, no_span, no_span}, {0, 0, 0}, 0};
    bool joins = earliest(table, upper) != ABSENT, masks = pass.kind != SPAN_NONE;
    delay outer = !joins ? 0 : kind == SPAN_SUM ? table->model->xor_delay : GATE_DELAY;
    delay inner = outer + (masks ? GATE_DELAY : 0);
    return (recipe){
        {joins ? upper : no_span, pass, lower}, {outer, inner, inner}, (uint32_t)joins + masks};
}

/* A sum needs the XORs, so that a carry cannot pass while another is made. Carries share them,
 * unless ORs are faster. */
static span_kind pass_kind(const span_table *table, span_kind kind) {
    bool needs_ors = kind != SPAN_SUM && xor_is_slower(table->model);
    return needs_ors ? SPAN_TRANSMIT : SPAN_PROPAGATE;
}

/* The lowest position that a carry from below need not pass to count in the signal. */
static uint32_t landing_of(span signal) {
    return signal.high + 1 - (signal.kind == SPAN_SUM ? 1 : signal.order);
}

/* Cuts a span into `high`..split and split-1..`low`, and takes the carry out of the lower part as a
 * pseudo-carry of some order. */
__attribute__((always_inline)) static inline recipe cut(const span_table *table, span signal,
                                                        uint32_t split, uint32_t order) {
    span_kind kind = signal.kind;
    if (is_pass(kind)) {
        span lower = order ? named(SPAN_OPEN_CARRY, order, split - 1, signal.low)
                           : named(kind, signal.order, split - 1, signal.low);
        return combine(table, kind, no_span, named(kind, order, signal.high, split - order), lower);
    }
    uint32_t landing = landing_of(signal);
    span upper = split > signal.high ? no_span
                                     : named(kind == SPAN_SUM ? SPAN_SUM : SPAN_CARRY, signal.order,
                                             signal.high, split);
    span pass = split - order >= landing
                    ? no_span
                    : named(pass_kind(table, kind), order, landing - 1, split - order);
    span lower = named(kind == SPAN_SUM ? SPAN_CARRY : kind,
                       split > landing ? split - landing : order, split - 1, signal.low);
    return combine(table, kind, upper, pass, lower);
}

typedef struct {
    uint32_t least, most; /* none if `least` is the greater */
} split_range;

static split_range splits_of(const span_table *table, span signal, uint32_t order) {
    if (is_pass(signal.kind)) {
        uint32_t least = signal.low + GREATER(signal.order, 1);
        return (split_range){least, !order ? signal.high : order < signal.order ? least : 0};
    }
    if (signal.kind == SPAN_SUM && table->style == STYLE_PREFIX)
        return (split_range){signal.high, signal.high};
    return (split_range){signal.low + order + 1, order ? landing_of(signal) : signal.high};
}

uint32_t span_recipe_count(const span_table *table, span signal) {
    assert(signal.low < signal.high && signal.high < table->count);
    return (signal.high - signal.low + 1) * table->orders;
}

bool span_recipe(const span_table *table, span signal, uint32_t number, recipe *out) {
    uint32_t split = signal.high + 1 - number / table->orders, order = number % table->orders;
    split_range splits = splits_of(table, signal, order);
    if (split < splits.least || split > splits.most)
        return false;
    *out = cut(table, signal, split, order);
    return true;
}

static inline delay operand_time(const span_table *table, const recipe *way, uint32_t operand) {
    span signal = way->operands[operand];
    return signal.kind == SPAN_NONE ? ABSENT : earliest(table, signal) + way->latencies[operand];
}

/* A higher split makes the upper part faster and the lower part slower, so this bisects for the
 * balance. It tries the highest first, which may save a gate. */
static delay best_cut_time(const span_table *table, span signal, uint32_t order) {
    split_range left = splits_of(table, signal, order);
    delay best = NEVER;
    for (uint32_t split = left.most; left.least <= left.most;
         split = (left.least + left.most) / 2) {
        recipe way = cut(table, signal, split, order);
        delay upper = operand_time(table, &way, RECIPE_UPPER);
        delay pass = operand_time(table, &way, RECIPE_PASS);
        delay lower = operand_time(table, &way, RECIPE_LOWER);
        upper = GREATER(upper, pass);
        best = LESSER(best, GREATER(upper, lower));
        if (upper > lower)
            left.least = split + 1;
        else
            left.most = split - 1;
    }
    return best;
}

static bool is_needed(const span_table *table, span signal) {
    span name = named(signal.kind, signal.order, signal.high, signal.low);
    uint32_t length = signal.high - signal.low + 1;
    if (name.kind != signal.kind || name.order != signal.order || signal.order >= length)
        return false;
    if (signal.kind == SPAN_TRANSMIT)
        return pass_kind(table, SPAN_CARRY) == SPAN_TRANSMIT;
    return signal.kind != SPAN_OPEN_CARRY || length < table->orders;
}

/* A carry may be made from a pseudo-carry of the same positions, so higher orders go first. */
static void time_spans(span_table *table, uint32_t high, uint32_t low) {
    for (span_kind kind = 0; kind < SPAN_NONE; kind++)
        for (uint32_t own = table->orders; own-- > 0;) {
            span signal = {kind, own, high, low};
            if (!is_needed(table, signal))
                continue;
            delay best = NEVER;
            for (uint32_t order = 0; order < table->orders; order++) {
                delay time = best_cut_time(table, signal, order);
                best = LESSER(best, time);
            }
            table->earliest[span_index(table, signal)] = best;
        }
}

static void time_position(span_table *table, const bit_heap *rows, uint32_t position) {
    wire_builder builder = {.model = table->model};
    wire a = heap_bit(rows, table->first_column + position, 0);
    wire b = heap_bit(rows, table->first_column + position, 1);
    adder_outputs half = wire_adder(&builder, a, b, WIRE_ZERO);
    delay *times = &table->earliest[span_index(table, (span){.high = position, .low = position})];
    times[SPAN_PROPAGATE * table->orders] = half.sum.arrival;
    times[SPAN_OPEN_CARRY * table->orders] = wire_or(&builder, a, b).arrival;
    times[SPAN_CARRY * table->orders] = wire_is_zero(half.carry) ? ABSENT : half.carry.arrival;
}

span_table span_table_create(const bit_heap *rows, const delay_model *model, adder_style style,
                             cancel_flag cancel) {
    assert(heap_height(rows) <= 2 && style < STYLE_COUNT);
    uint32_t orders = style == STYLE_JACKSON ? HIGHEST_ORDER + 1 : style == STYLE_LING ? 2 : 1;
    span_table table = {model, style, orders, heap_first_unreduced(rows), 0, NULL};
    table.count = rows->columns.count - table.first_column;
    table.earliest = allocate(span_index_limit(&table), sizeof *table.earliest);
    for (uint32_t high = 0; high < table.count && !cancelled(cancel); high++) {
        time_position(&table, rows, high);
        for (uint32_t low = high; low-- > 0;)
            time_spans(&table, high, low);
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
    return earliest(table, span_named(SPAN_SUM, 0, column - table->first_column, 0));
}

delay span_table_delay(const span_table *table, const bit_heap *rows) {
    delay latest = 0;
    EACH(column, rows->columns)
        latest = GREATER(latest, span_table_bit_delay(table, rows, column));
    return latest;
}
