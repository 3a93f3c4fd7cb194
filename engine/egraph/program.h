/* A pattern compiled for matching: a step for each of its nodes, parents first. Private to the
 * e-graph core. */
#pragma once

#include "engine/egraph/matcher.h"

/* The first registers are a match's row. Above them each inner node has one for its class. */
enum {
    REGISTER_UNUSED = ROW_VARIABLES + PATTERN_VARIABLE_LIMIT,
    REGISTER_INNER,
    SHORT_ROW = 8, /* cells that are copied whole, which is faster than counting them */
};

/* What is done with one child, or with a run of them. */
typedef struct {
    uint32_t target; /* a register */
    bool rest;
    bool bound; /* an earlier operand set the register, so this one must agree */
} operand;

typedef struct {
    symbol label;
    uint32_t source; /* the register that holds the node's class */
    uint32_t first_operand, operand_count;
    uint32_t single_count; /* operands that are not rests; in a commutative step they come first */
    bool commutative;
    /* A step with no rest and at most INLINE_CHILDREN has `head` and `pair` set. */
    bool narrow;
    bool direct; /* narrow and last, in a pattern that `emit_group` can finish */
    /* If this step and those under it are narrow and bind no variable, their number; or else 0. */
    uint32_t determined_count;
    uint32_t known_child; /* of a narrow step: a register that an earlier step sets, or 0 */
    uint32_t head;
    operand pair[INLINE_CHILDREN];
} match_step;

typedef struct {
    ARRAY(match_step) steps;
    ARRAY(operand) operands;
    uint32_t register_count;
    uint32_t variables, rests; /* as in a `match_table` */
} match_program;

/* `commutative` is a graph's mask of operators. The root must be a node. */
match_program program_compile(const pattern *shape, uint32_t commutative);
void program_free(match_program *program);
