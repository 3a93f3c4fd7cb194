/* The rules that fit a final adder to the arrival of two rows. */
#pragma once

#include "engine/phases/arrays/plan.h"

#define RULE_COMPRESS_EARLIEST "compress-earliest"
#define RULE_COMPRESS_4_2 "compress-4-2"
#define RULE_PREFIX_ADDER "fit-prefix-adder"
#define RULE_SELECT_ADDER "fit-carry-select-adder"
#define RULE_LING_ADDER "fit-ling-adder"
#define RULE_JACKSON_ADDER "fit-jackson-adder"

/* What a plan may count on, given the rules that are enabled. */
plan_goal timed_abilities(const rule_context *now);

void search_prefix_adder(const rule_context *now, proposals *offers);
void search_select_adder(const rule_context *now, proposals *offers);
void search_ling_adder(const rule_context *now, proposals *offers);
void search_jackson_adder(const rule_context *now, proposals *offers);
