/* Makes one moment from the one before. Stepping, replaying and looking ahead all come here. */
#pragma once

#include "engine/flow/round.h"

typedef struct {
    const moment *from;
    uint32_t configuration_index;
    round_opening opening; /* with no seed to go on with the graph of `from` */
    const id_span *rules;  /* to run, in any phase; NULL for the configuration's */
    bool by_name; /* the user applies the one rule, so no ban, focus or full graph holds it back */
    uint32_t node_limit; /* 0 for the round's */
} step_order;

/* A dynamic rule depends on its phase's cost model, unless it is a pre-pass's. */
bool rule_runs_in_any_phase(const rule *entry);

/* The step that the present options and rules ask for. */
step_order step_next(exploration *run);

/* The moment of iteration 0, and the one that an order leads to. NULL on failure. */
moment *step_first(exploration *run, uint32_t configuration_index, failure *error);
moment *step_take(exploration *run, step_order order, failure *error);

/* Forgets all moments but the first `count`. */
void history_cut(exploration *run, uint32_t count);
