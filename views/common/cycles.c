/* Phase 2 rebuilds the gates of an array's bits, so signals are known by their values on samples.
 */
#include "views/common/cycles.h"

#include "engine/base/hash.h"
#include "views/common/signals.h"

typedef struct {
    uint64_t values[SAMPLE_LANES];
} sampled_wire;

static sampled_wire wire_read(const sampled_wire *wires, literal signal) {
    sampled_wire read = wires[literal_wire(signal)];
    for (uint32_t lane = 0; literal_inverted(signal) && lane < SAMPLE_LANES; lane++)
        read.values[lane] = ~read.values[lane];
    return read;
}

static sampled_wire *sample_wires(const design *target, const netlist *circuit) {
    sampled_wire *wires = allocate(netlist_wire_count(circuit), sizeof *wires);
    uint64_t *planes = sample_inputs(target);
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        memcpy(wires[1 + bit].values, planes + (size_t)bit * SAMPLE_LANES, sizeof wires->values);
    for (uint32_t wire = netlist_first_driven(circuit); wire < netlist_wire_count(circuit);
         wire++) {
        gate driver = netlist_gate(circuit, wire);
        sampled_wire left = wire_read(wires, driver.left), right = wire_read(wires, driver.right);
        simulate_gate(driver.kind, left.values, right.values, NULL, SAMPLE_LANES,
                      wires[wire].values);
    }
    free(planes);
    return wires;
}

/* The same for a signal and its inverse. */
static uint64_t signature_of(const uint64_t *values) {
    uint64_t signature = 1;
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++)
        signature = hash_mix(signature, values[0] & 1 ? ~values[lane] : values[lane]);
    return signature;
}

/* Gates that the samples cannot tell apart must agree. */
static signal_stage stage_with(const pipeline *staged, const id_table *gates,
                               const sampled_wire *wires, uint64_t signature) {
    signal_stage found = {0};
    EACH_HASHED(wire, gates, signature) {
        if (signature_of(wires[wire].values) != signature)
            continue;
        if (found.cycle && found.lag != staged->stages.items[wire].lag)
            return (signal_stage){0};
        found = staged->stages.items[wire];
    }
    return found;
}

signal_stage *stages_of_cone(const exploration *run, const term_cone *cone) {
    const design *target = exploration_design(run);
    const pipeline *staged = exploration_pipeline(run, exploration_best(run));
    if (!staged)
        return NULL;
    sampled_wire *wires = sample_wires(target, &staged->uncut);
    id_table gates = {0};
    EACH(wire, staged->stages)
        if (staged->stages.items[wire].cycle)
            id_table_add(&gates, signature_of(wires[wire].values), wire);
    simulation samples = sample_cone(target, cone);
    signal_stage *stages = allocate(cone->order.count, sizeof *stages);
    EACH(position, cone->order) {
        sliced_value value = simulation_value(&samples, cone->order.items[position]);
        if (value.width == 1)
            stages[position] = stage_with(staged, &gates, wires, signature_of(value.planes));
    }
    simulation_free(&samples);
    id_table_free(&gates);
    free(wires);
    return stages;
}
