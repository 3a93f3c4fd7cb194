/* Bounds on the value of a term. */
#pragma once

#include "engine/logic/cells/lexicon.h"

/* Exact below 2^53. From there up, `high` is a bound that no value reaches. */
typedef struct {
    double low, high;
} value_range;

/* The range of a node, from those of its `count` operands. That of a foreign one means nothing, but
 * is neither a bit's nor a constant's. */
value_range range_of(symbol label, const value_range *operands, uint32_t count);

/* Of a pattern with no rest, from those of its variables. */
value_range pattern_range(const pattern *shape, const value_range *variables);

/* How many bits hold every value: at least 1, and above WIDTH_LIMIT for a range that is too wide.
 */
uint32_t range_width(value_range range);

static inline bool range_is_bit(value_range range) {
    return range.high <= 1;
}

static inline bool range_is_constant(value_range range) {
    return range.low == range.high;
}
