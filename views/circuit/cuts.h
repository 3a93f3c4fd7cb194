/* Finds, for each bit of a circuit, the small sets of signals that it is a function of. */
#pragma once

#include "engine/egraph/egraph.h"
#include "engine/logic/terms/term.h"

enum { CUT_LEAF_LIMIT = 6 };

/* Leaves and root are positions in a cone, and never inverters. */
typedef struct {
    uint32_t leaves[CUT_LEAF_LIMIT]; /* ascending */
    uint32_t leaf_count;
    uint32_t root;
    uint64_t table; /* the root's truth table over the leaves */
} cut;

typedef ARRAY(cut) cut_list;

/* The truth table of one leaf. */
uint64_t cut_variable(uint32_t leaf);
/* Whether the root is the XOR of all the leaves, or its inverse. */
bool cut_is_parity(const cut *found);
/* The part's truth table over the leaves of a cut that has them all. */
uint64_t cut_table_over(const cut *part, const cut *whole);
/* Orders cuts by their leaves alone. */
int cut_leaf_order(const void *left_cut, const void *right_cut);

/* The cuts of a cone of bits that an adder cell could have: of two or three leaves, of up to five
 * round a wide XOR, and of up to six inputs. They are in the order of their leaves. */
cut_list cuts_find(const term_store *terms, const term_cone *cone);
