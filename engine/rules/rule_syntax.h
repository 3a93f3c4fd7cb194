/* A pattern rule as it was written: its two sides, its variables and its guard. */
#pragma once

#include "engine/egraph/pattern.h"
#include "engine/logic/cells/cell.h"
#include "engine/logic/terms/design.h"

typedef enum {
    GUARD_BIT,
    GUARD_CONST,
    GUARD_SYMBOL,
    GUARD_DISJOINT, /* this and the rest take two operands */
    GUARD_IMPLIES,
    GUARD_LATER,
    GUARD_EQUAL, /* this and the rest stand between theirs */
    GUARD_DIFFERENT,
    GUARD_AT_MOST,
    GUARD_AT_LEAST,
    GUARD_LESS,
    GUARD_MORE,
    GUARD_AND, /* this and the next have tests for operands */
    GUARD_OR,
} guard_kind;

typedef struct {
    guard_kind kind;
    bool negated;
    uint32_t operands[2]; /* among the rule's `terms`, or its `tests` */
} guard_test;

/* A pattern of the left side, beyond the one that is rewritten. */
typedef struct {
    pattern shape;
    bool is_tied; /* it must be in the class of the one before; otherwise it may be anywhere */
} further_pattern;

typedef struct rule_syntax {
    pattern left, right;
    ARRAY(further_pattern) further;
    bool both_ways;
    char *variables[PATTERN_VARIABLE_LIMIT]; /* as written: "?a", "?rest..." */
    uint32_t variable_count;
    uint32_t rests;          /* a mask of variables */
    id_list guards;          /* the tests that must all hold */
    ARRAY(guard_test) tests; /* each after those that it joins */
    ARRAY(pattern) terms;
    symbol defines;         /* the operator that it opens, if it is a definition; else 0 */
    bool is_foreign;        /* it has no meaning on circuits */
    bool is_trusted;        /* it may have one, but that is not what was meant */
    cell_type *cell;        /* that a compressor's right side describes; else NULL */
    const cell_type *adder; /* the term language's adder, if that is all that the cell is */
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

/* The patterns of the side that is matched, the rewritten one first. */
static inline uint32_t source_count(const rule_syntax *syntax) {
    return 1 + syntax->further.count;
}

static inline const pattern *source_pattern(const rule_syntax *syntax, bool reversed,
                                            uint32_t index) {
    return index ? &syntax->further.items[index - 1].shape : rule_source(syntax, reversed);
}

/* The variable, or the rest, that is all of a pattern; else NO_ID. */
static inline uint32_t bare_variable(const pattern *shape) {
    return array_last(&shape->parts).kind == PATTERN_NODE ? NO_ID : array_last(&shape->parts).value;
}

/* Whether a test holds for some part of the rule's patterns and its guard's terms. */
bool syntax_has_part(const rule_syntax *syntax, bool (*test)(const pattern_part *part));
bool part_is_input(const pattern_part *part);

/* Gives its index. */
uint32_t syntax_add_test(rule_syntax *syntax, guard_test test);

const char *guard_name(guard_kind kind);

static inline uint32_t guard_arity(guard_kind kind) {
    return kind >= GUARD_DISJOINT ? 2 : 1;
}

/* The part that is a node's shift, width or bit index; NO_PART if it has none. */
uint32_t pattern_amount(const pattern *shape, uint32_t part);

/* How many operands of a node are not rests. */
uint32_t pattern_fixed_operands(const pattern *shape, uint32_t part);
bool pattern_has_label(const pattern *shape, symbol label);

/* Masks of the variables of a pattern: all, those right under a gate or cell, and the amounts. */
uint32_t pattern_variables(const pattern *shape);
uint32_t pattern_bit_variables(const pattern *shape);
uint32_t pattern_amount_variables(const pattern *shape);

/* Makes the term of each part, with `bindings` (terms, by variable) for the variables, and returns
 * the root's. `made` has room for every part; a rest's entry is NO_TERM. A computed part is worked
 * out, if it is made of numbers. */
term_id pattern_instantiate(const pattern *shape, const id_span *bindings, term_store *terms,
                            term_id *made);

/* Appends one part of a side of the rule. The part `marked`, unless NO_PART, is put in [[ ]]. */
void pattern_print(text *out, const rule_syntax *syntax, const design *target, const pattern *shape,
                   uint32_t part, uint32_t marked);
void guard_test_print(text *out, const rule_syntax *syntax, const design *target, guard_test test);
/* Appends "define NAME(?a ?b): TERM", for a definition. */
void definition_print(text *out, const rule_syntax *syntax, const design *target);
/* Appends all of its left side. */
void source_print(text *out, const rule_syntax *syntax, const design *target, bool reversed);
/* Appends "L => R if G", which the parser reads back as the same rule. */
void rule_syntax_print(text *out, const rule_syntax *syntax, const design *target);
