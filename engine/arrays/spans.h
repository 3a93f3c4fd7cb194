/* The signals from which a final adder can be made, the ways to make each from shorter ones, and
 * the earliest time at which each can settle.
 *
 * Position 0 is the lowest column with two bits. With a and b the bits at a position, g = a & b,
 * x = a ^ b and o = a | b. Each signal is a function of the positions `high` down to `low`. */
#ifndef ENGINE_ARRAYS_SPANS_H
#define ENGINE_ARRAYS_SPANS_H

#include "engine/arrays/heap.h"

typedef enum {
    SPAN_PROPAGATE,      /* the AND of every x */
    SPAN_TRANSMIT,       /* the AND of every o */
    SPAN_LING_PROPAGATE, /* the AND of the lowest o and every other x */
    SPAN_PSEUDO_CARRY,   /* Ling's: the highest g, or a carry into that position */
    SPAN_CARRY,          /* the carry out, if none comes in */
    SPAN_SUM,            /* the highest bit of the sum, if no carry comes in */
    SPAN_KIND_COUNT,
    SPAN_NONE = SPAN_KIND_COUNT,
} span_kind;

typedef struct {
    span_kind kind;
    uint32_t high, low;
} span;

/* Each style may use what those before it use. */
typedef enum {
    STYLE_PREFIX, /* carries, then one XOR */
    STYLE_SELECT, /* a late carry corrects a sum that was made without it */
    STYLE_LING,   /* pseudo-carries, which are a gate faster than carries */
    STYLE_COUNT,
} adder_style;

enum {
    RECIPE_UPPER,
    RECIPE_PASS,
    RECIPE_LOWER,
    RECIPE_OPERANDS
};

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
    uint32_t first_column, count; /* of positions */
    delay *earliest;              /* by `span_index` */
} span_table;

/* For a heap at most two bits high. Release it with `span_table_free`. */
span_table span_table_create(const bit_heap *rows, const delay_model *model, adder_style style);
void span_table_free(span_table *table);

/* Spans of one position that are the same signal have the same index. */
uint32_t span_index(span signal);
uint32_t span_index_limit(const span_table *table);

/* The ways to make a span of two or more positions are numbered from 0. False for a number that the
 * table's style has no use for. */
uint32_t span_recipe_count(span signal);
bool span_recipe(const span_table *table, span signal, uint32_t number, recipe *out);

/* When a column's bit of the sum can settle at the earliest, and when all of them can. */
delay span_table_bit_delay(const span_table *table, const bit_heap *rows, uint32_t column);
delay span_table_delay(const span_table *table, const bit_heap *rows);

#endif
