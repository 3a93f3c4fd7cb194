/* The rules that place compressors: a plan's next stage, whole other trees, or the user's choice.
 */
#pragma once

#include "engine/rules/rulebook.h"

/* For any rule that is a compressor, or that places those of other rules. */
void search_stages(const rule_context *now, proposals *offers);

void search_other_trees(const rule_context *now, proposals *offers);

typedef enum {
    CHANCE_NO_ARRAY,    /* none is more than two bits high */
    CHANCE_NO_PLANNER,  /* under these rules and options */
    CHANCE_NO_PLACER,   /* the rule that places it is off */
    CHANCE_ONLY_ADDERS, /* the planner has its parts */
    CHANCE_TOO_WIDE,    /* for every column */
    CHANCE_LOST,
    CHANCE_WON,
} compressor_chance;

/* How a compressor fares with the planner on the tallest array. */
typedef struct {
    compressor_chance chance;
    uint32_t placed; /* how many of it the plan has */
    /* Of the plan, and of the other: with a first stage of the compressor if it lost, and without
     * it if it won. `other_finish` is 0 if there is no such plan. */
    delay finish, other_finish;
    uint32_t gates, other_gates;
} compressor_report;

compressor_report compressor_assess(const rule_context *now, const rule *entry);
