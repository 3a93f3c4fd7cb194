/* Writes a function with AND and OR alone: an irredundant sum of products, factored. */
#ifndef ENGINE_GATES_COVER_H
#define ENGINE_GATES_COVER_H

#include "engine/gates/tabulate.h"

/* A cube is a mask of literals: bit 2v for variable v, and bit 2v + 1 for its complement. */
typedef id_list cube_list;

/* An irredundant cover of the function or its complement, by the method of Minato and Morreale. */
cube_list cover_of(const function_table *function, bool inverted);

/* Drafts a cover, taking out common factors of at least `stride` literals at a time: a longer
 * stride gives a shallower circuit of more gates. */
pin cover_draw(const drawing *sheet, const cube_list *cubes, const pin *inputs, uint32_t stride);

#endif
