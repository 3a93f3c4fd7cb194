/* The operators of the term language. Every term denotes a non-negative integer. */
#pragma once

#include "engine/base/array.h"
#include "engine/egraph/symbol.h"

typedef enum {
    OP_CONSTANT, /* the payload is its value; a wide constant is a row of 0s and 1s */
    OP_INPUT,    /* the payload is the number of an input bit */
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_HA_SUM,
    OP_HA_CARRY,
    OP_FA_SUM,
    OP_FA_CARRY,
    OP_ADD,
    OP_MULTIPLY,
    OP_SHIFT, /* (<< x n) = x * 2^n */
    OP_ROW,   /* (row xk ... x0) = the sum of 2^i * xi */
    OP_SUM,
    OP_TRUNC,  /* (trunc w x) = x mod 2^w */
    OP_NEGATE, /* (neg w x) = -x mod 2^w */
    OP_PICK,   /* (pick i x) = bit i of x */
    OP_COUNT,
    OP_SHAPE, /* a library cell, which only phase 3 makes; the payload is its shape */
} operator_kind;

enum {
    ANY_ARITY = -1, /* an empty row or sum is 0 */
    NO_AMOUNT = -1,
    WIDTH_LIMIT = 1000, /* the widest value, in bits */
    SYMBOL_ZERO = OP_CONSTANT,
    SYMBOL_ONE = OP_CONSTANT | 1 << OPERATOR_BITS,
};

typedef struct {
    const char *name;
    int arity;
    bool commutative;
    bool on_bits;  /* a gate or an adder cell: it takes only bits and gives one */
    int amount_at; /* the operand that must be a constant: a shift, a width or a bit's index */
} operator_info;

const operator_info *operator_of(symbol label);
/* The operator whose name is these `length` bytes, or OP_COUNT. */
operator_kind operator_named(const char *name, size_t length);
/* The commutative operators, as `egraph_settings` wants them. */
uint32_t operators_commutative(void);

static inline bool is_leaf(symbol label) {
    return symbol_operator(label) <= OP_INPUT;
}

/* An inverter or a two-input gate. */
static inline bool is_gate(symbol label) {
    return label >= OP_NOT && label <= OP_XOR;
}

static inline bool is_cell(symbol label) {
    return label >= OP_HA_SUM && label <= OP_FA_CARRY;
}

/* An operator that phase 1 has to remove. */
static inline bool is_arithmetic(symbol label) {
    return symbol_operator(label) >= OP_ADD && symbol_operator(label) < OP_COUNT;
}

static inline bool is_shape(symbol label) {
    return symbol_operator(label) == OP_SHAPE;
}
