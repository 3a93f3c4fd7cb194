/* The logic of a final adder while it is being fitted: a recipe for each span that it uses. */
#pragma once

#include "engine/phases/arrays/spans.h"

typedef struct {
    span signal;
    uint32_t operands[RECIPE_OPERANDS]; /* nodes, or NO_ID */
    delay latencies[RECIPE_OPERANDS];
    delay arrival, required;
    uint32_t gates;
    uint32_t users; /* without any, it has no recipe */
} adder_node;

typedef struct {
    uint32_t id;
    adder_node before;
} node_change;

typedef struct {
    const span_table *table;
    const bit_heap *rows;
    const delay *deadlines; /* by position */
    ARRAY(adder_node) nodes;
    uint32_t *node_of; /* by span index: its node plus one, or 0 */
    id_list sums;      /* by position: its node */
    id_list used;      /* the nodes that have users, each after its operands */
    uint32_t gates;
    ARRAY(node_change) changes; /* of the attempt that is under way */
    uint64_t random;
    /* How it guesses area: for each position of a new span, with time to spare and without. */
    uint32_t length_cost, tight_cost, noise;
} adder_network;

/* A first network whose sums meet their deadlines, which the table must allow. Each seed gives
 * another. */
adder_network adder_network_create(const span_table *table, const bit_heap *rows,
                                   const delay *deadlines, uint64_t seed);
void adder_network_free(adder_network *net);

/* Gives a random node another recipe that is in time, unless that adds more gates than `tolerance`.
 */
void adder_network_vary(adder_network *net, uint32_t tolerance);

/* Drafts a span of one position. */
wire adder_network_leaf(const adder_network *net, wire_builder *builder, span signal);
