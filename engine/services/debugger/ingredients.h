/* A dynamic rule on an array may read, in place of a sum, a row that other rules have made equal
 * to it. This finds those rows again from the two sides of the rule's union, so that an explanation
 * can tell where the adder cells on its right side came from. */
#pragma once

#include "engine/services/debugger/anchor.h"

typedef struct {
    anchor_id column, row; /* they were equal before the union */
} ingredient;

typedef ARRAY(ingredient) ingredient_list;

/* Appends the rows that fit the union at `time` of `left` with the `right` that was built for it.
 */
void ingredients_find(anchor_set *set, anchor_id left, anchor_id right, uint32_t time,
                      ingredient_list *out);
