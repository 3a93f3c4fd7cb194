/* The classic final adders, each placed on every array that is down to two rows. */
#pragma once

#include "engine/phases/arrays/heap.h"

/* The adder that the options ask for; ADDER_AUTO only where the rules fit their own. */
adder_choice final_adder_of(const options *settings);
/* The sum of a heap at most two bits high, as a heap one bit high. */
bit_heap add_two_rows(wire_builder *builder, const bit_heap *rows, adder_choice adder);

void search_ripple_adder(const rule_context *now, proposals *offers);
void search_sklansky_adder(const rule_context *now, proposals *offers);
void search_kogge_stone_adder(const rule_context *now, proposals *offers);
void search_brent_kung_adder(const rule_context *now, proposals *offers);

extern const rule_group classic_rules;
