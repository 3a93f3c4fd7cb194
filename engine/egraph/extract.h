/* Picks the cheapest node of each class, without recursion, in a graph that may have cycles. */
#pragma once

#include "engine/egraph/egraph.h"

#define NO_COST UINT64_MAX

/* The cost of a node, from `costs`, which is indexed by class and set for each of its children. It
 * must exceed every child's cost, so that the picks form no cycle. NO_COST rules the node out. */
typedef uint64_t (*node_cost)(void *context, symbol label, id_span children, const uint64_t *costs);

/* Fills `picks` and `costs`, each `egraph_id_limit` long, at every class: with its least-cost node,
 * the oldest among equals, or with NO_ID and NO_COST. The graph must be rebuilt. */
void egraph_extract(const egraph *graph, node_cost cost, void *context, node_id *picks,
                    uint64_t *costs);
