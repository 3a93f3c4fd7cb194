/* Small multipliers and squarers, each optimised once by an exploration of its own. */
#ifndef ENGINE_DIVIDE_BLOCK_H
#define ENGINE_DIVIDE_BLOCK_H

#include "engine/rules/scene.h"

typedef struct {
    uint32_t left_width, right_width; /* a squarer has no right operand */
    int32_t ruleset;
} block_shape;

/* A design whose outputs are gates, one word per bit, over the left operand's bits and then the
 * right's. The scene's cache owns it. NULL if the search was cancelled or did not reach gates. */
const design *block_of_shape(const scene *now, block_shape shape);

#endif
