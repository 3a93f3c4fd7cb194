/* The pre-pass: splits wide products into small ones, and reuses one optimised block per shape. */
#ifndef ENGINE_DIVIDE_DIVIDE_H
#define ENGINE_DIVIDE_DIVIDE_H

#include "engine/rules/scene.h"

/* The operand width from which products are divided; UINT32_MAX if none is. */
uint32_t divide_threshold(const options *settings);

/* Whether a design has a product that the pre-pass would divide. */
bool divide_is_wanted(const design *target, const options *settings);

#endif
