/* Multipliers built without the e-graph, each with its trail, for testing the checker. */
#pragma once

#include "engine/proof/proof.h"

/* The narrowest operands that are not tried on every input. */
enum { JUST_TOO_WIDE = EXHAUSTIVE_PROOF_INPUTS / 2 + 1 };

typedef enum {
    PRODUCTS_AND,
    PRODUCTS_SIGNED, /* Baugh-Wooley */
    PRODUCTS_BOOTH,  /* radix 4, signed */
    PRODUCTS_BLOCKS, /* 4-bit products, as multiplexer trees that hide their arithmetic */
} product_style;

typedef enum {
    TREE_CELLS,
    TREE_COMPRESSORS, /* 4:2, in gates */
    TREE_COUNTERS,    /* (7:3], in gates, with multiplexers for carries */
} tree_style;

typedef enum {
    FINAL_SKLANSKY,
    FINAL_KOGGE_STONE,
    FINAL_CONDITIONAL_SUM,
} final_style;

/* It must not be moved: the trail points into it. */
typedef struct {
    design *target;
    word_list steps[2]; /* one tree under a Sklansky adder, then under the one asked for */
    proof_trail trail;
    xag circuit; /* of the last step */
} specimen;

/* `width` is that of each operand, and a multiple of 4 for blocks and of 2 for Booth. */
void specimen_build(specimen *out, uint32_t width, product_style products, tree_style tree,
                    final_style final);
void specimen_free(specimen *built);

/* Puts `faulty` in the place of the term `sound`, and builds the circuit again. The trail gets the
 * fault too if `in_trail`, and is otherwise left as it is. */
void specimen_plant(specimen *built, term_id sound, term_id faulty, bool in_trail);
/* Plants the fault that inverts `victim` where `trigger` is 1. */
void specimen_flip(specimen *built, term_id victim, term_id trigger, bool in_trail);

/* 1 when the bits spell `pattern`, lowest first. */
term_id term_matching(term_store *terms, id_span bits, uint64_t pattern);
