/* Drafts right sides out of gates, reusing whatever the graph has in either polarity. */
#pragma once

#include "engine/phases/gates/network.h"

/* A class, a draft or (NO_ID) the constant 0, perhaps inverted, and when it settles. */
typedef struct {
    part_id part;
    bool inverted;
    delay arrival;
} pin;

typedef ARRAY(pin) pin_list;

#define PIN_ZERO ((pin){.part = NO_ID})

/* Where gates are drafted, and the selection that says when classes settle. */
typedef struct {
    const rule_context *now;
    proposals *offers;
    const selection *timing;
} pin_builder;

static inline pin pin_invert_if(pin bit, bool inverted) {
    bit.inverted ^= inverted;
    return bit;
}

/* A class, seen through the inverters that are selected for it. */
pin pin_of(const selection *timing, class_id owner);

/* Constants and repeated operands fold away. */
pin build_gate(const pin_builder *builder, symbol gate, pin left, pin right);

/* Joins any number of pins with one kind of gate, the earliest first. Empties `parts`. */
pin build_tree(const pin_builder *builder, symbol gate, pin_list *parts);

/* Offers a pin as equal to a class. Returns false when the search should end. */
bool propose_pin(const pin_builder *builder, class_id owner, pin right);
