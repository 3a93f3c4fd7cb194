/* A plan to finish an array: the cost model's estimate of it, and the stages that make it good. */
#pragma once

#include "engine/phases/arrays/adder.h"
#include "engine/phases/arrays/compressor.h"
#include "engine/phases/arrays/kit.h"

typedef struct {
    word_deadline deadline;
    adder_style style; /* of the best adder that it may count on */
    const compressor_kit *kit;
    bool thorough; /* or else a quick look */
} plan_goal;

/* Compressors that do not wait for each other, and that one rule places. */
typedef struct {
    placement_list placements;
    uint64_t profile; /* of the heap that it is for */
    rule_id placer;
} plan_stage;

enum { RUNNERS_UP = 2 };

typedef struct reduction_plan {
    ARRAY(plan_stage) stages; /* the last is empty: its heap is ready for the adder */
    delay_list delays;        /* how soon each bit of the sum could settle */
    delay finish;             /* when the last does: no sooner than it is required */
    uint32_t gates; /* of the compressors and the adder; with `every_bit`, more for late bits */
    /* Other trees that finish as soon, the smallest first. */
    ARRAY(struct reduction_plan) runners_up;
} reduction_plan;

void plan_free(reduction_plan *plan);

/* A hash of the arrivals in each column. Heaps that share it can share a plan. */
uint64_t heap_profile(const bit_heap *heap);

/* The best plan found for a heap whose columns are in order of arrival. It is kept in the context's
 * memo, and lasts as long as that. */
const reduction_plan *plan_for(const rule_context *now, const bit_heap *heap, plan_goal goal);
