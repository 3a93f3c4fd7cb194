/* Chooses the library's flip-flop for each of a design's stored bits that one can stand for. */
#pragma once

#include "engine/logic/mapped/timer.h"

typedef struct {
    const library_cell *cell;
    mapped_flip_flop use; /* without its name and its wires */
    bool is_named;        /* it has END_NAMED */
    /* The first flip-flop with the same clock, whose net they all share; or NO_WIRE if that is a
     * port, which is then wired to the pin with nothing between. */
    uint32_t clock_owner;
} planned_flip_flop;

typedef struct {
    const design *target;
    ARRAY(planned_flip_flop) flip_flops;
    id_list spare_outputs;
    string_list reasons; /* one for each register that stays behavioural */
} register_plan;

register_plan register_plan_create(const design *target, const timing_setup *setup,
                                   bool is_for_area);
void register_plan_free(register_plan *plan);

/* What a plain register adds to a path, with a usual load and slew; both 0 if it is no cell. */
typedef struct {
    float launch, setup;
} register_cost;

register_cost plain_register_cost(const timing_setup *setup, bool is_for_area);
