#include "engine/phases/products/label.h"

/* The operands of a gate, in one of their two orders. */
typedef struct {
    term_id first, second;
} pair;

static bool is_a(const term_store *terms, term_id term, symbol label) {
    return term != NO_TERM && term_symbol(terms, term) == label;
}

/* NO_TERM twice if the term is not that gate, so that matches can be chained. */
static pair operands_of(const term_store *terms, term_id term, symbol label, uint32_t swapped) {
    if (!is_a(terms, term, label))
        return (pair){NO_TERM, NO_TERM};
    const term_id *operands = term_children(terms, term).items;
    return (pair){operands[swapped], operands[1 - swapped]};
}

static term_id under_inverter(const term_store *terms, term_id term) {
    return is_a(terms, term, OP_NOT) ? term_children(terms, term).items[0] : NO_TERM;
}

static bool is_operand_bit(const term_store *terms, term_id term) {
    return term != NO_TERM &&
           (symbol_operator(term_symbol(terms, term)) == OP_INPUT || is_a(terms, term, OP_PICK));
}

/* An operand bit, or a gate on two. */
static bool is_shallow(const term_store *terms, term_id term, symbol label) {
    pair gate = operands_of(terms, term, label, 0);
    return is_operand_bit(terms, term) ||
           (is_operand_bit(terms, gate.first) && is_operand_bit(terms, gate.second));
}

static bool involves(const term_store *terms, term_id term, term_id bit) {
    pair mixed = operands_of(terms, term, OP_XOR, 0);
    return term == bit || mixed.first == bit || mixed.second == bit;
}

/* The middle bit of the digit whose magnitude these select, or NO_TERM. `one` is middle ^ low and
 * `two` is (high ^ middle) & ~one, each without the bits that are 0. */
static term_id digit_of(const term_store *terms, term_id one, term_id two) {
    if (!is_shallow(terms, one, OP_XOR))
        return NO_TERM;
    for (uint32_t order = 0; order < 2; order++) {
        pair selector = operands_of(terms, two, OP_AND, order);
        if (under_inverter(terms, selector.second) != one)
            continue;
        pair bits = operands_of(terms, one, OP_XOR, 0);
        if (bits.first == NO_TERM)
            return one;
        return involves(terms, selector.first, bits.first) ? bits.first : bits.second;
    }
    return NO_TERM;
}

/* The operand of bit ^ sign that is not the sign, which `two` depends on. */
static term_id without_sign(const term_store *terms, term_id signed_bit, term_id two) {
    pair mixed = operands_of(terms, signed_bit, OP_XOR, 0);
    pair selector = operands_of(terms, two, OP_AND, 0);
    if (mixed.first == NO_TERM)
        return signed_bit;
    bool first_is_sign = involves(terms, selector.first, mixed.first) ||
                         involves(terms, selector.second, mixed.first);
    return first_is_sign ? mixed.second : mixed.first;
}

/* (| (& one here) (& two below)) or (& (| one two) here), in any order of operands. */
static bool label_booth_row(const term_store *terms, term_id bit, partial_label *label) {
    for (uint32_t order = 0; order < 8; order++) {
        pair halves = operands_of(terms, bit, OP_OR, order & 1);
        pair single = operands_of(terms, halves.first, OP_AND, order >> 1 & 1);
        pair twice = operands_of(terms, halves.second, OP_AND, order >> 2);
        pair top = operands_of(terms, bit, OP_AND, order & 1);
        pair magnitudes = operands_of(terms, top.first, OP_OR, order >> 1 & 1);
        bool is_top = top.first != NO_TERM;
        label->digit = is_top ? digit_of(terms, magnitudes.first, magnitudes.second)
                              : digit_of(terms, single.first, twice.first);
        if (label->digit == NO_TERM)
            continue;
        label->kind = is_top ? PARTIAL_BOOTH_SIGN : PARTIAL_BOOTH;
        if (!is_top)
            label->multiplicand = without_sign(terms, single.second, twice.first);
        return true;
    }
    return false;
}

/* The ANDs of an operand bit with something. */
static void label_and(const term_store *terms, pair gate, partial_label *label) {
    term_id inverted = under_inverter(terms, gate.second);
    pair below = operands_of(terms, inverted, OP_AND, 0);
    if (is_operand_bit(terms, gate.second)) {
        label->kind = PARTIAL_AND;
    } else if (is_operand_bit(terms, below.first) && is_operand_bit(terms, below.second)) {
        label->kind = PARTIAL_BOOTH_CARRY;
        bool are_inputs = !is_a(terms, below.first, OP_PICK) && !is_a(terms, below.second, OP_PICK);
        bool second_is_higher =
            are_inputs && term_symbol(terms, below.second) > term_symbol(terms, below.first);
        label->digit = second_is_higher ? below.second : below.first;
    } else if (is_shallow(terms, inverted, OP_OR) || is_shallow(terms, gate.second, OP_XOR) ||
               is_operand_bit(terms, below.first) || is_operand_bit(terms, below.second)) {
        label->kind = PARTIAL_FOLDED;
    }
}

partial_label partial_label_of(const term_store *terms, term_id bit) {
    partial_label label = {PARTIAL_OTHER, is_a(terms, bit, OP_NOT), NO_TERM, NO_TERM};
    if (label.is_inverted)
        bit = under_inverter(terms, bit);
    if (is_a(terms, bit, SYMBOL_ONE))
        label.kind = PARTIAL_ONE;
    else if (is_operand_bit(terms, bit))
        label.kind = PARTIAL_AND;
    else if (!label_booth_row(terms, bit, &label))
        for (uint32_t order = 0; order < 2 && label.kind == PARTIAL_OTHER; order++) {
            pair gate = operands_of(terms, bit, OP_AND, order);
            if (is_operand_bit(terms, gate.first))
                label_and(terms, gate, &label);
        }
    return label;
}
