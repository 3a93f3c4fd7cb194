/* Cuts: small sets of signals that a signal is a function of, with that function. Which of them to
 * keep is for the caller to say. */
#pragma once

#include "engine/logic/cells/truth.h"

typedef struct {
    truth function;
    uint64_t filter;                  /* a bit for each leaf, by its id modulo 64 */
    uint32_t leaves[TRUTH_VARIABLES]; /* ascending */
    uint32_t count;
    union { /* the caller's own */
        float load;
        uint32_t root;
    };
} cut;

typedef struct {
    const cut *items;
    uint32_t count;
} cut_span;

typedef ARRAY(cut) cut_list;

/* The cut of a signal that is just itself. */
static inline cut cut_of_leaf(uint32_t leaf) {
    return (cut){truth_variable(0), UINT64_C(1) << leaf % 64, {leaf}, 1, {0}};
}

/* Orders cuts by their leaves alone. */
int cut_leaf_order(const void *left, const void *right);

/* The function of `part` over the leaves of `whole`, which include its own. */
truth cut_function_over(const cut *part, const cut *whole);

void cut_drop_unused_leaves(cut *made);

/* `parts` has the cut of each operand that `made` was made from. */
typedef void cut_visitor(cut *made, const cut *const *parts, void *context);

/* Visits each cut of a gate or adder operator that one cut of each operand gives. */
void cuts_combine(symbol label, const cut_span *operands, cut_visitor *visit, void *context);
