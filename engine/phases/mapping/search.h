/* The search that phase 3's rules share: one step of annealing. */
#pragma once

#include "engine/phases/mapping/anneal/transfer.h"
#include "engine/phases/mapping/schedule.h"
#include "engine/rules/phase.h"

/* The rules, in the order of the moves that they stand for. */
enum { RULE_CHOOSE_ARCHITECTURE = MOVE_RESIZE, MAPPING_RULE_COUNT };

extern const dynamic_rule mapping_rule_table[MAPPING_RULE_COUNT];

/* A netlist for the rules to propose. */
typedef struct {
    mapped_netlist *cells; /* NULL if there is none, for the `reason` */
    const char *reason;
    bool competes; /* it is one start among others, and is taken only if it is better */
    uint32_t steps;
    uint32_t allowed; /* the rules that ran, as a mask */
    /* The rule that gives all of it, because it shares no inner signal with the e-graph; or else
     * NO_ID, and `origins` says what each wire and output was. */
    uint32_t sole_rule;
    origin_list origins;
} findings;

void *mapping_search(const round_context *round, const search_sources *sources, failure *error);
void findings_free(void *found);
bool mapping_accepts(memo *known, const options *settings, const delay_model *model,
                     failure *error);

typedef struct {
    int32_t steps; /* that were done before the round; its seed may be from an earlier one */
} mapping_state;

void mapping_extract(const round_context *round, extraction *out);
