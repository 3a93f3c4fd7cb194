/* Puts ranks of registers into a finished circuit, or moves those that it has. */
#pragma once

#include "engine/base/strings.h"
#include "engine/logic/netlist/netlist.h"

#define PIPELINE_CLOCK "clk"

typedef struct {
    design *shape;       /* the ports and the storage of the result, with no terms */
    netlist circuit;     /* over those ports */
    uint32_t depth;      /* of its longest stage */
    string_list reasons; /* why each register that was not moved was not */
} pipeline;

/* With a `latency`, the design is combinational and has no port PIPELINE_CLOCK; with 0, its plain
 * registers are moved. The result is on the heap. */
pipeline *pipeline_create(const design *target, const netlist *circuit, const delay_model *model,
                          uint32_t latency);
void pipeline_free(pipeline *made);
