/* Works back from a number among the outputs, through the adders that make it, to the bits that it
 * is the sum of. Each step uses only that an adder's inputs are worth its outputs. */
#pragma once

#include "engine/phases/divide/adders.h"

typedef struct {
    literal signal; /* NO_LITERAL for the constant 1 */
    uint32_t column;
} weighted_bit;

typedef struct {
    id_list outputs; /* classes, the least significant first */
    ARRAY(weighted_bit) addends;
    adder_list undone;
} lifted_sum;

typedef ARRAY(lifted_sum) lifted_list;

/* Says whether an adder may be undone. */
typedef bool adder_test(const egraph *graph, const found_adder *adder);

/* The sums that have enough adders in them to be worth building afresh. `is_known` may be NULL. */
lifted_list sums_lift(const egraph *graph, id_span roots, adder_test *is_known);
void lifted_list_free(lifted_list *sums);
