/* A weighted sum of a netlist's signals. */
#pragma once

#include "engine/proof/builder.h"

/* Item i holds the literals of weight 2^i. The sum is taken modulo 2^count. */
typedef ARRAY(id_list) tally;

tally tally_create(uint32_t width);
void tally_free(tally *sum);

/* Adds or subtracts a signal times 2^column, for any column. */
void tally_add(tally *sum, literal signal, uint32_t column, bool negative);

/* The number of literals in the tallest column. */
uint32_t tally_height(const tally *sum);

/* Builds adders for the sum and returns its bits, lowest first. Two rows get a ripple adder. */
id_list tally_reduce(tally *sum, xag_builder *builder);
