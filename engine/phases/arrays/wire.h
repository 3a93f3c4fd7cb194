/* Drafts gates and adder cells, keeping track of when each settles and folding constants away. */
#pragma once

#include "engine/rules/context.h"

/* A bit, in the graph or drafted, and when it settles. */
typedef struct {
    part_id part;
    delay arrival;
} wire;

typedef ARRAY(wire) wire_list;

/* The constants have parts of their own, since the graph may have no class for them. */
#define PART_ZERO (NO_ID - 1)
#define PART_ONE (NO_ID - 2)
#define WIRE_ZERO ((wire){PART_ZERO, 0})
#define WIRE_ONE ((wire){PART_ONE, 0})

static inline bool wire_is_zero(wire bit) {
    return bit.part == PART_ZERO;
}

static inline bool wire_is_one(wire bit) {
    return bit.part == PART_ONE;
}

static inline bool wire_is_constant(wire bit) {
    return wire_is_zero(bit) || wire_is_one(bit);
}

/* Where gates are drafted. With no `offers` they are only timed and counted. */
typedef struct {
    proposals *offers;
    const delay_model *model;
    uint32_t gates; /* asked for so far, shared or not */
} wire_builder;

/* The two-input gates that a node stands for, counted as `term_cone_gates` does. */
uint32_t gates_of(symbol label);

typedef struct {
    wire sum, carry;
} adder_outputs;

wire wire_not(wire_builder *builder, wire bit);
wire wire_and(wire_builder *builder, wire left, wire right);
wire wire_or(wire_builder *builder, wire left, wire right);
wire wire_xor(wire_builder *builder, wire left, wire right);

/* Cells, or the fewer gates that do their work when an operand is constant. */
adder_outputs wire_half_adder(wire_builder *builder, wire left, wire right);
adder_outputs wire_full_adder(wire_builder *builder, wire first, wire second, wire third);
/* One output of a cell. */
wire wire_half_sum(wire_builder *builder, wire left, wire right);
wire wire_half_carry(wire_builder *builder, wire left, wire right);
/* Its operands must not be constants. */
wire wire_full_carry(wire_builder *builder, wire first, wire second, wire third);

/* The wire as a part that a draft can take: a constant becomes a leaf. */
part_id wire_part(proposals *offers, wire bit);
/* Drafts a row or a sum of `parts` and empties the list. One part stands for itself. */
part_id draft_gathered(proposals *offers, symbol label, id_list *parts);

/* Sorts by arrival, constants first; equals keep their order. */
void wires_sort(wire_list *bits);
/* Adds a time to an ascending list. */
void delays_insert(delay_list *times, delay time);
