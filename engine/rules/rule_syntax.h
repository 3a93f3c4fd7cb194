/* A pattern rule as it was written: its two sides, its variables and its guard. */
#pragma once

#include "engine/egraph/pattern.h"
#include "engine/logic/cells/cell.h"
#include "engine/logic/terms/design.h"

typedef enum {
    GUARD_BIT,
    GUARD_CONST,
    GUARD_DISJOINT, /* this and the rest take two variables */
    GUARD_IMPLIES,
    GUARD_LATER,
    GUARD_COUNT,
} guard_kind;

typedef struct {
    guard_kind kind;
    bool negated;
    uint32_t variables[2];
} guard_test;

typedef struct rule_syntax {
    pattern left, right;
    bool both_ways;
    char *variables[PATTERN_VARIABLE_LIMIT]; /* as written: "?a", "?rest..." */
    uint32_t variable_count;
    uint32_t rests;           /* a mask of variables */
    ARRAY(guard_test) guards; /* all must hold */
    cell_type *cell;          /* that a compressor's right side describes; else NULL */
    const cell_type *adder;   /* the term language's adder, if that is all that the cell is */
} rule_syntax;

#define NO_PART UINT32_MAX

void rule_syntax_free(rule_syntax *syntax);

/* The side that is matched, and the side that is added, in one direction. */
static inline const pattern *rule_source(const rule_syntax *syntax, bool reversed) {
    return reversed ? &syntax->right : &syntax->left;
}

static inline const pattern *rule_result(const rule_syntax *syntax, bool reversed) {
    return rule_source(syntax, !reversed);
}

static inline uint32_t pattern_root(const pattern *shape) {
    return shape->parts.count - 1;
}

static inline bool mask_has(uint32_t mask, uint32_t member) {
    return mask >> member & 1;
}

const char *guard_name(guard_kind kind);
uint32_t guard_arity(guard_kind kind);

/* The part that is a node's shift, width or bit index; NO_PART if it has none. */
uint32_t pattern_amount(const pattern *shape, uint32_t part);

/* How many operands of a node are not rests. */
uint32_t pattern_fixed_operands(const pattern *shape, uint32_t part);
/* A mask of the operators in a pattern, leaves aside. */
uint32_t pattern_operators(const pattern *shape);

/* Masks of the variables of a pattern: all, those right under a gate or cell, and the amounts. */
uint32_t pattern_variables(const pattern *shape);
uint32_t pattern_bit_variables(const pattern *shape);
uint32_t pattern_amount_variables(const pattern *shape);

/* Makes the term of each part, with `bindings` (terms, by variable) for the variables, and returns
 * the root's. `made` has room for every part; a rest's entry is NO_TERM. */
term_id pattern_instantiate(const pattern *shape, const id_span *bindings, term_store *terms,
                            term_id *made);

/* Appends one part of a side of the rule. The part `marked`, unless NO_PART, is put in [[ ]]. */
void pattern_print(text *out, const rule_syntax *syntax, const design *target, const pattern *shape,
                   uint32_t part, uint32_t marked);
void guard_test_print(text *out, const rule_syntax *syntax, const guard_test *test);
/* Appends "L => R if G", which the parser reads back as the same rule. */
void rule_syntax_print(text *out, const rule_syntax *syntax, const design *target);
