/* Writes a function with AND and OR alone: an irredundant sum of products, factored. */
#pragma once

#include "engine/phases/gates/tabulate.h"

typedef struct {
    id_list cubes;     /* masks of literals: bit 2v for variable v, bit 2v + 1 for its complement */
    uint32_t literals; /* in all of them */
    bool inverted;     /* their sum is the function's complement */
    pin inputs[TABLE_INPUTS];
} cover;

/* The irredundant cover of fewest literals that the method of Minato and Morreale gives in some
 * orders of the variables, which `seed` chooses. The caller frees its cubes. */
cover cover_of(const function_table *function, uint32_t orders, uint64_t seed);

typedef struct {
    uint32_t stride;         /* literals taken out at a time: more is shallower, but larger */
    uint32_t leaf_variables; /* cubes on so few variables are resynthesised as one function */
} cover_style;

/* Drafts a cover, factored by its commonest literals. */
pin cover_build(const pin_builder *builder, const cover *found, cover_style style);
