#include "engine/logic/terms/range.h"

#include "engine/logic/cells/cell.h"

#include <math.h>

#define EXACT_LIMIT 0x1p53

/* An upper bound while it is being computed. */
typedef struct {
    double value;
    bool unreached;
} bound;

static bound bound_from(value_range range) {
    return (bound){range.high, range.high >= EXACT_LIMIT};
}

static bound round_up(double rounded, double lost, bool unreached) {
    if (lost > 0)
        rounded = nextafter(rounded, INFINITY);
    return (bound){rounded, unreached || lost != 0};
}

static bound bound_add(bound a, bound b) {
    double sum = a.value + b.value;
    double lost = LESSER(a.value, b.value) - (sum - GREATER(a.value, b.value));
    return round_up(sum, lost, a.unreached || b.unreached);
}

static bound bound_multiply(bound a, bound b) {
    if (a.value == 0 || b.value == 0)
        return (bound){0, false};
    double product = a.value * b.value;
    return round_up(product, fma(a.value, b.value, -product), a.unreached || b.unreached);
}

static bound bound_shift(bound a, int places) {
    return (bound){ldexp(a.value, places), a.unreached};
}

static value_range between(double low, bound high) {
    if (high.value >= EXACT_LIMIT && !high.unreached)
        high.value = nextafter(high.value, INFINITY);
    return (value_range){LESSER(low, EXACT_LIMIT / 2), high.value};
}

static value_range any_of_width(int width) {
    double limit = ldexp(1, width);
    return between(0, limit > EXACT_LIMIT ? (bound){limit, true} : (bound){limit - 1, false});
}

static value_range exactly(double value) {
    return (value_range){value, value};
}

static int amount_of(value_range range) {
    return (int)LESSER(range.low, WIDTH_LIMIT + 1);
}

static value_range range_of_gate(symbol label, const value_range *operands, uint32_t count) {
    uint32_t fewest = 0, most = 0; /* operands that are 1 */
    for (uint32_t i = 0; i < count; i++) {
        fewest += range_is_bit(operands[i]) && operands[i].low > 0;
        most += operands[i].high > 0;
    }
    bool low = true, high = false;
    for (uint32_t ones = fewest; ones <= most; ones++) {
        low &= operator_value(label, ones);
        high |= operator_value(label, ones);
    }
    return (value_range){low, high};
}

static value_range range_of_total(const value_range *operands, uint32_t count, bool weighted) {
    double low = 0;
    bound high = {0};
    for (uint32_t i = 0; i < count; i++) {
        value_range operand = operands[count - 1 - i];
        int weight = weighted ? (int)i : 0;
        low += ldexp(operand.low, weight);
        high = bound_add(high, bound_shift(bound_from(operand), weight));
    }
    return between(low, high);
}

static value_range range_of_slice(symbol label, int amount, value_range whole) {
    bool beyond_top = whole.high == 0 || (int)range_width(whole) <= amount;
    bool known = range_is_constant(whole);
    if (label == OP_PICK) {
        if (beyond_top || known)
            return exactly(beyond_top ? 0 : fmod(floor(ldexp(whole.low, -amount)), 2));
        return any_of_width(1);
    }
    if (label == OP_NEGATE)
        return whole.high == 0 ? whole : any_of_width(amount);
    if (beyond_top)
        return whole;
    return known ? exactly(fmod(whole.low, ldexp(1, amount))) : any_of_width(amount);
}

value_range pattern_range(const pattern *shape, const value_range *variables) {
    value_range ranges[PATTERN_PART_LIMIT] = {0}, operands[PATTERN_PART_LIMIT] = {0};
    EACH(part, shape->parts) {
        const pattern_part *next = &shape->parts.items[part];
        id_span children = pattern_children(shape, part);
        EACH(i, children)
            operands[i] = ranges[children.items[i]];
        ranges[part] = next->kind == PATTERN_NODE ? range_of(next->value, operands, children.count)
                                                  : variables[next->value];
    }
    return ranges[shape->parts.count - 1];
}

value_range range_of(symbol label, const value_range *operands, uint32_t count) {
    if (is_in_lexicon(label))
        return is_foreign(label) ? any_of_width(2) : pattern_range(defined_body(label), operands);
    switch (symbol_operator(label)) {
    case OP_CONSTANT:
        return exactly(symbol_payload(label));
    case OP_INPUT:
    case OP_SHAPE:
        return any_of_width(1);
    case OP_ADD:
    case OP_SUM:
    case OP_ROW:
        return range_of_total(operands, count, label == OP_ROW);
    case OP_MULTIPLY:
        return between(operands[0].low * operands[1].low,
                       bound_multiply(bound_from(operands[0]), bound_from(operands[1])));
    case OP_SHIFT: {
        int places = amount_of(operands[1]);
        return between(ldexp(operands[0].low, places),
                       bound_shift(bound_from(operands[0]), places));
    }
    case OP_TRUNC:
    case OP_NEGATE:
    case OP_PICK:
        return range_of_slice(label, amount_of(operands[0]), operands[1]);
    default:
        return range_of_gate(label, operands, count);
    }
}

uint32_t range_width(value_range range) {
    if (range.high <= 1)
        return 1;
    if (range.high > ldexp(1, WIDTH_LIMIT))
        return WIDTH_LIMIT + 1;
    double greatest = range.high < EXACT_LIMIT ? range.high : nextafter(range.high, 0);
    return (uint32_t)ilogb(greatest) + 1;
}
