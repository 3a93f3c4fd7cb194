/* Sorts the compressors of a tree into the stages in which rules can place them. */
#pragma once

#include "engine/phases/arrays/plan.h"

/* Fills in the stages of an empty plan, each compressor in the first that it can be in, and returns
 * the two rows that they leave, timed but not drafted. Adds their gates to the plan's. */
bit_heap plan_schedule(reduction_plan *plan, const bit_heap *heap, const placement_list *tree,
                       const delay_model *model, const compressor_kit *kit);
