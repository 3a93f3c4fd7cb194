/* The classic final adders, each placed on every array that is down to two rows. */
#pragma once

#include "engine/rules/context.h"

void search_ripple_adder(const rule_context *now, proposals *offers);
void search_sklansky_adder(const rule_context *now, proposals *offers);
void search_kogge_stone_adder(const rule_context *now, proposals *offers);
void search_brent_kung_adder(const rule_context *now, proposals *offers);

extern const rule_group classic_rules;
