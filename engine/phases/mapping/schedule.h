/* How phase 3 spends its steps: on trying starts, on smaller designs for `front`, and on cooling.
 */
#pragma once

#include "engine/rules/options.h"

typedef enum { STAGE_STARTS, STAGE_TRADE, STAGE_COOL, STAGE_OVER } mapping_stage;

typedef struct {
    mapping_stage stage;
    uint32_t index; /* of the step within its stage */
    bool ends_stage;
    double from, to;   /* its part of a cooling */
    double area_share; /* for STAGE_TRADE */
    double heat;
    uint64_t moves; /* for each chain */
} step_plan;

/* The step that follows so many others, for a design that began with so many gates. */
step_plan schedule_step(const options *settings, uint32_t gates, uint32_t start_steps,
                        uint32_t steps);

/* The whole cooling of a design that has just been cut into stages. */
step_plan schedule_stages(const options *settings, uint32_t gates);
