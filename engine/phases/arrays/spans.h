/* The signals from which a final adder can be made, the ways to make each from shorter ones, and
 * the earliest time at which each can settle.
 *
 * Position 0 is the lowest column with two bits. With a and b the bits at a position, g = a & b,
 * x = a ^ b and o = a | b. Each signal is a function of the positions `high` down to `low`. */
#pragma once

#include "engine/phases/arrays/heap.h"

/* A carry can be split in two factors: the open carry of its highest m positions, and a
 * pseudo-carry of order m, which is faster. The first factor then joins the AND that passes the
 * carry on. Order 1 is Ling's adder, and higher orders are Jackson's. */
typedef enum {
    SPAN_PROPAGATE,  /* the open carry of the lowest `order` positions, and every x above them */
    SPAN_TRANSMIT,   /* the same with o for x */
    SPAN_OPEN_CARRY, /* as the next, if a carry does come in */
    SPAN_CARRY,      /* a g in the highest `order` positions, or a carry into them; none comes in */
    SPAN_SUM,        /* the highest bit of the sum, if no carry comes in; its order is 0 */
    SPAN_NONE,
} span_kind;

typedef struct {
    span_kind kind;
    uint32_t order;
    uint32_t high, low;
} span;

/* Each style may use what those before it use. */
typedef enum {
    STYLE_PREFIX,  /* carries, then one XOR */
    STYLE_SELECT,  /* a late carry corrects a sum that was made without it */
    STYLE_LING,    /* pseudo-carries of order 1 */
    STYLE_JACKSON, /* and of higher orders */
    STYLE_COUNT,
} adder_style;

enum { RECIPE_UPPER, RECIPE_PASS, RECIPE_LOWER, RECIPE_OPERANDS };

/* upper | (pass & lower), or for a sum upper ^ (pass & lower). An operand that is not needed, or is
 * always 0, is SPAN_NONE. */
typedef struct {
    span operands[RECIPE_OPERANDS];
    delay latencies[RECIPE_OPERANDS];
    uint32_t gates;
} recipe;

typedef struct {
    const delay_model *model;
    adder_style style;
    uint32_t orders;              /* how many the style uses */
    uint32_t first_column, count; /* of positions */
    delay *earliest;              /* by `span_index` */
} span_table;

/* For a heap at most two bits high. Its times mean nothing if it is cancelled. */
span_table span_table_create(const bit_heap *rows, const delay_model *model, adder_style style,
                             cancel_flag cancel);
void span_table_free(span_table *table);

/* The one name for a signal that several spans describe. Recipes hold only such names, and at one
 * position they are x, o and g: SPAN_PROPAGATE, SPAN_OPEN_CARRY and SPAN_CARRY. */
span span_named(span_kind kind, uint32_t order, uint32_t high, uint32_t low);

static inline uint32_t span_index(const span_table *table, span signal) {
    uint32_t place = signal.high * (signal.high + 1) / 2 + signal.low;
    return (place * SPAN_NONE + signal.kind) * table->orders + signal.order;
}

uint32_t span_index_limit(const span_table *table);

/* The ways to make a span of two or more positions are numbered from 0. False for a number
 * that stands for none. */
uint32_t span_recipe_count(const span_table *table, span signal);
bool span_recipe(const span_table *table, span signal, uint32_t number, recipe *out);

/* When a column's bit of the sum can settle at the earliest, and when all of them can. */
delay span_table_bit_delay(const span_table *table, const bit_heap *rows, uint32_t column);
delay span_table_delay(const span_table *table, const bit_heap *rows);
