/* Writes a function with AND and OR alone: an irredundant sum of products, factored. */
#ifndef ENGINE_GATES_COVER_H
#define ENGINE_GATES_COVER_H

#include "engine/gates/tabulate.h"

/* A cube is a mask of literals: bit 2v for variable v, and bit 2v + 1 for its complement. */
typedef id_list cube_list;

/* An irredundant cover of the function or its complement, by the method of Minato and Morreale. */
cube_list cover_of(const function_table *function, bool inverted);

typedef struct {
    uint32_t stride;         /* literals taken out at a time: more is shallower, but larger */
    uint32_t leaf_variables; /* cubes on so few variables are resynthesised as one function */
} cover_style;

/* Drafts a cover, factored by its commonest literals. */
pin cover_draw(const drawing *sheet, const cube_list *cubes, const pin *inputs, cover_style style);

#endif
