/* The dynamic rules of the paper's Table I for phase 1. They reduce a column by making it a chain
 * of additions, on which the pattern rules place an adder, and by lifting the carry out of it. */
#pragma once

#include "engine/rules/context.h"

/* In a graph with fewer nodes they match everywhere; in others, only in the chosen arrays. */
enum { SMALL_GRAPH_NODES = 1000 };
/* In a round of this many a product becomes an array, and four adders deep. */
enum { TABLE_ROUND_ITERATIONS = 17 };

void search_sum_of_rows(const rule_context *now, proposals *offers);
void search_sum_of_bits(const rule_context *now, proposals *offers);
void search_row_add(const rule_context *now, proposals *offers);
void search_row_of_rows(const rule_context *now, proposals *offers);
