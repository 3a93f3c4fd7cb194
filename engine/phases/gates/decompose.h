/* The ways to write a small function as one gate on two simpler ones. */
#pragma once

#include "engine/logic/cells/truth.h"

typedef struct {
    symbol gate;
    truth sides[2];
} decomposition;

enum { DECOMPOSITION_LIMIT = 48 };

typedef struct {
    decomposition items[DECOMPOSITION_LIMIT];
    uint32_t count;
} decomposition_list;

/* Lists the bi-decompositions of a function of variables 0 to `count` - 1, at least two, and its
 * Shannon and Davio splits on up to `splits` of the highest. There is always one, and decomposing
 * the sides in turn comes to an end. */
void decompose(truth function, uint32_t count, uint32_t splits, decomposition_list *out);

/* A function that agrees with `function` wherever `care` is 1, without each variable that it can do
 * without, the highest first. */
truth truth_simplify(truth function, truth care);
