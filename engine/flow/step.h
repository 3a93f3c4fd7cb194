/* Makes one moment from the one before. Stepping, replaying and looking ahead all come here. */
#pragma once

#include "engine/flow/round.h"

typedef struct {
    const moment *from;
    uint32_t configuration_index;
    round_opening opening;   /* with no seed to go on with the graph of `from` */
    const id_span *rules;    /* to run, in any phase; NULL for the configuration's, or the act's */
    manual_act act;          /* no ban, focus or full graph holds back a rule that the user names */
    const pinned_list *pins; /* from now on; NULL for those of `from` */
    uint32_t node_limit;     /* 0 for the round's */
} step_order;

/* A dynamic rule depends on its phase's cost model, unless it is a pre-pass's. */
bool rule_runs_in_any_phase(const rule *entry);

/* Fails, saying how to get there, unless the rule can be applied by name in the present phase. */
bool rule_check_phase(const exploration *run, rule_id only, failure *error);

/* The step that the present options and rules ask for. */
step_order step_next(exploration *run);

/* The moment of iteration 0, and the one that an order leads to. NULL on failure. */
moment *step_first(exploration *run, uint32_t configuration_index, failure *error);
moment *step_take(exploration *run, step_order order, failure *error);

/* Makes the next moment the present. If the history has one from the same order, that is it. */
bool history_advance(exploration *run, step_order order, failure *error);

/* Forgets all moments but the first `count`. */
void history_cut(exploration *run, uint32_t count);
