/* Functions of up to six variables, as 64-bit truth tables. A function of fewer repeats itself. */
#pragma once

#include "engine/logic/cells/operators.h"

typedef uint64_t truth;

enum { TRUTH_VARIABLES = 6 };

#define TRUTH_ONE UINT64_MAX

static inline truth truth_variable(uint32_t variable) {
    static const truth tables[TRUTH_VARIABLES] = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                                  0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                                  0xffff0000ffff0000U, 0xffffffff00000000U};
    return tables[variable];
}

static inline truth truth_invert_if(truth function, bool inverted) {
    return function ^ (0 - (truth)inverted);
}

/* One lane of 64 rows of the table of a variable, among any number of them. */
static inline truth variable_lane(uint32_t variable, uint64_t lane) {
    return variable < TRUTH_VARIABLES
               ? truth_variable(variable)
               : truth_invert_if(0, lane >> LESSER(variable - TRUTH_VARIABLES, 63) & 1);
}

/* The function or its complement, whichever is 0 when every variable is. */
static inline truth truth_normal(truth function) {
    return truth_invert_if(function, function & 1);
}

/* `gate` is OP_AND, OP_OR or OP_XOR. */
static inline truth truth_gate(symbol gate, truth left, truth right) {
    return gate == OP_AND ? left & right : gate == OP_OR ? left | right : left ^ right;
}

static inline truth truth_cofactor(truth function, uint32_t variable, bool value) {
    truth half = function & truth_invert_if(truth_variable(variable), !value);
    return half | (value ? half >> (1U << variable) : half << (1U << variable));
}

static inline truth truth_exists(truth function, uint32_t variable) {
    return truth_cofactor(function, variable, false) | truth_cofactor(function, variable, true);
}

static inline bool truth_depends(truth function, uint32_t variable) {
    return (function ^ function >> (1U << variable)) & ~truth_variable(variable);
}

/* The variables that it depends on, as a mask. */
static inline uint32_t truth_support(truth function) {
    uint32_t support = 0;
#pragma GCC unroll 6
    for (uint32_t variable = 0; variable < TRUTH_VARIABLES; variable++)
        support |= (uint32_t)truth_depends(function, variable) << variable;
    return support;
}

/* Exchanges two variables, `low` <= `high`. */
static inline truth truth_swap(truth function, uint32_t low, uint32_t high) {
    uint32_t shift = (1U << high) - (1U << low);
    truth moving = (function ^ function >> shift) & truth_variable(low) & ~truth_variable(high);
    return function ^ moving ^ moving << shift;
}

static inline truth truth_flip(truth function, uint32_t variable) {
    truth mask = truth_variable(variable);
    return (function & mask) >> (1U << variable) | (function & ~mask) << (1U << variable);
}

/* Without the library call that the built-in becomes on a baseline processor. */
static inline uint32_t count_ones(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
    return (uint32_t)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
}

static inline uint32_t lowest_one(uint64_t bits) {
    assert(bits);
    return (uint32_t)__builtin_ctzll(bits);
}
