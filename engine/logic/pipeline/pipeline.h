/* Puts ranks of registers into a finished circuit, or moves those that it has. */
#pragma once

#include "engine/base/strings.h"
#include "engine/logic/netlist/netlist.h"

#define PIPELINE_CLOCK "clk"

/* When a signal of the uncut circuit is made. */
typedef struct {
    uint32_t cycle; /* one more than the most registers since the inputs; 0 if it is not made */
    int32_t lag;    /* as many registers lie between two signals as their lags differ by */
} signal_stage;

typedef struct {
    design *shape;       /* the ports and the storage of the result, with no terms */
    netlist circuit;     /* over those ports */
    uint32_t depth;      /* of its longest stage */
    string_list reasons; /* why each register that was not moved was not */
    netlist uncut;
    ARRAY(signal_stage) stages; /* by its wires */
    ARRAY(int32_t) output_lags; /* by its outputs: the lag after the last register on each */
} pipeline;

/* The delays to cut by, in any unit. */
typedef struct {
    id_list by_wire;        /* of its gate, or until its input arrives */
    uint32_t launch, setup; /* what a register adds to the path after it, and to that before it */
    bool halves_fixed;      /* the gates that no register can cross count as twice as fast */
} stage_delays;

/* Each gate takes 1. */
stage_delays stage_delays_in_gates(const netlist *circuit, const delay_model *model);

/* With a `latency`, the design is combinational and has no port PIPELINE_CLOCK; with 0, its plain
 * registers are moved. It takes the circuit over, whose cells may be of any kind with up to four
 * pins. The result is on the heap. */
pipeline *pipeline_create(const design *target, netlist uncut, const stage_delays *delays,
                          uint32_t latency);
void pipeline_free(pipeline *made);
