/* One run of the annealer within a step. Two run side by side, and the better is offered. */
#pragma once

#include "engine/phases/mapping/anneal/transfer.h"
#include "engine/phases/mapping/goal.h"
#include "engine/phases/mapping/trees.h"

/* A netlist as the annealer left it at some time. */
typedef struct {
    mapped_netlist *cells;
    origin_list origins;
    ARRAY(tree_bit) bits; /* by wire */
    id_list places;
} board_state;

typedef struct {
    const options *settings;
    board *work; /* NULL for a chain that has nothing to do */
    objective aim;
    anneal_order order;
    bool keeps_best; /* of all sweeps, rather than the last */
    bool is_fresh;   /* it starts from `basis`, and not from a design of the e-graph */
    earlier_design basis;
    adder_trees trees; /* in use if the order has them */
    board_state result;
    bool ran;
} chain;

/* Anneals each chain that has a board. The results do not depend on the number of threads. */
void chains_run(chain *chains, uint32_t count, bool in_parallel);
void chain_free(chain *done);

/* Takes the result's netlist, and gives it the basis that its swaps have led to, if there is one.
 */
mapped_netlist *chain_take(chain *done, term_store *terms);
bool chain_has_swapped(const chain *done);
