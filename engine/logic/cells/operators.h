/* The operators of the term language. Every term denotes a non-negative integer, unless it has
 * something foreign in it, which only plain mode allows. */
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
    OP_CLASS, /* in a message, a class of the e-graph */
    /* For the rest, the payload is an entry of the lexicon. */
    OP_DEFINED_BIT,  /* the user's name for some gates */
    OP_DEFINED_WORD, /* or for any other term */
    OP_INTEGER,      /* this and the rest are foreign: a number that is no OP_CONSTANT */
    OP_SYMBOL,
    OP_FUNCTION, /* and all that are left, over which names are spread to be matched faster */
} operator_kind;

enum {
    ANY_ARITY = -1, /* an empty row or sum is 0 */
    NO_AMOUNT = -1,
    OPERAND_LIMIT = 9,  /* of any operator with an arity */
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
/* The built-in operator that these `length` bytes name, also as the paper spells it; or OP_COUNT.
 */
operator_kind operator_named(const char *name, size_t length);
/* The commutative operators, as `egraph_settings` wants them. */
uint32_t operators_commutative(void);

static inline bool is_leaf(symbol label) {
    return (1U << OP_CONSTANT | 1U << OP_INPUT | 1U << OP_INTEGER | 1U << OP_SYMBOL) >>
               symbol_operator(label) &
           1;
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
    return ((1U << OP_COUNT) - (1U << OP_ADD) + (1U << OP_DEFINED_WORD)) >> symbol_operator(label) &
           1;
}

static inline bool is_shape(symbol label) {
    return symbol_operator(label) == OP_SHAPE;
}

static inline bool is_defined(symbol label) {
    return symbol_operator(label) == OP_DEFINED_BIT || symbol_operator(label) == OP_DEFINED_WORD;
}

/* An operator on bits that phase 2 has to open into gates. */
static inline bool is_closed(symbol label) {
    return is_cell(label) || symbol_operator(label) == OP_DEFINED_BIT;
}
