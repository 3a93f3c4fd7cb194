/* Drafts gates and adder cells, keeping track of when each settles and folding constants away. */
#pragma once

#include "engine/logic/cells/literal.h"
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
#define PART_UNDRAFTED (NO_ID - 3) /* of a wire that is only timed */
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

/* A gate or an adder operator, or the fewer gates that do its work when an operand is constant. */
wire wire_gate(wire_builder *builder, symbol label, const wire *operands);
/* A whole cell: as its operators if it has them, and else as its expansion. */
void wire_cell(wire_builder *builder, const cell_type *type, const wire *inputs, wire *outputs);

wire wire_not(wire_builder *builder, wire bit);
wire wire_and(wire_builder *builder, wire left, wire right);
wire wire_or(wire_builder *builder, wire left, wire right);
wire wire_xor(wire_builder *builder, wire left, wire right);

typedef struct {
    wire sum, carry;
} adder_outputs;

/* A full adder, which is a half adder where `third` is WIRE_ZERO. */
adder_outputs wire_adder(wire_builder *builder, wire first, wire second, wire third);

/* The wire as a part that a draft can take: a constant becomes a leaf. */
part_id wire_part(proposals *offers, wire bit);
/* Drafts a row or a sum of `parts` and empties the list. One part stands for itself. */
part_id draft_gathered(proposals *offers, symbol label, id_list *parts);

/* Sorts by arrival, constants first; equals keep their order. */
void wires_sort(wire_list *bits);
/* Adds a time to an ascending list. */
void delays_insert(delay_list *times, delay time);
