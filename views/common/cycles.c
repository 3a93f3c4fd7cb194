/* Phase 2 rebuilds the gates of an array's bits, so signals are known by their values on samples.
 */
#include "views/common/cycles.h"

#include "engine/base/hash.h"
#include "views/common/signals.h"

typedef struct {
    uint64_t values[SAMPLE_LANES];
    uint32_t cycle;
} timed_wire;

static timed_wire wire_read(const timed_wire *wires, literal signal) {
    timed_wire read = wires[literal_wire(signal)];
    for (uint32_t lane = 0; literal_inverted(signal) && lane < SAMPLE_LANES; lane++)
        read.values[lane] = ~read.values[lane];
    return read;
}

static void run_one_cycle(const pipeline *staged, timed_wire *wires) {
    const netlist *circuit = &staged->circuit;
    for (uint32_t wire = netlist_first_driven(circuit); wire < netlist_wire_count(circuit);
         wire++) {
        gate driver = netlist_gate(circuit, wire);
        timed_wire left = wire_read(wires, driver.left), right = wire_read(wires, driver.right);
        simulate_gate(driver.kind, left.values, right.values, NULL, SAMPLE_LANES,
                      wires[wire].values);
        wires[wire].cycle = GREATER(left.cycle, right.cycle);
    }
    EACH(at, staged->shape->kept.bits) {
        const stored_bit *bit = &staged->shape->kept.bits.items[at];
        wires[1 + bit->state] = wire_read(wires, circuit->outputs.items[bit->next]);
        wires[1 + bit->state].cycle++;
    }
}

/* With the inputs held until every rank has filled. */
static timed_wire *settle(const exploration *run, const pipeline *staged) {
    const design *target = exploration_design(run);
    timed_wire *wires = allocate(netlist_wire_count(&staged->circuit), sizeof *wires);
    uint64_t *planes = sample_inputs(target);
    for (uint32_t bit = 0; bit < target->input_count; bit++) {
        memcpy(wires[1 + bit].values, planes + (size_t)bit * SAMPLE_LANES, sizeof wires->values);
        wires[1 + bit].cycle = 1;
    }
    for (int32_t cycle = 0; cycle <= exploration_options(run)->latency; cycle++)
        run_one_cycle(staged, wires);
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
static uint32_t cycle_with(const id_table *gates, const timed_wire *wires, uint64_t signature) {
    uint32_t cycle = 0;
    EACH_HASHED(wire, gates, signature) {
        if (signature_of(wires[wire].values) != signature)
            continue;
        if (cycle && cycle != wires[wire].cycle)
            return 0;
        cycle = wires[wire].cycle;
    }
    return cycle;
}

uint32_t *cycles_of_cone(const exploration *run, const term_cone *cone) {
    const design *target = exploration_design(run);
    const pipeline *staged = exploration_options(run)->latency
                                 ? exploration_pipeline(run, &exploration_now(run)->best)
                                 : NULL;
    if (!staged)
        return NULL;
    timed_wire *wires = settle(run, staged);
    id_table gates = {0};
    for (uint32_t wire = 1; wire < netlist_wire_count(&staged->circuit); wire++)
        if (wire <= target->input_count || netlist_driver(&staged->circuit, wire))
            id_table_add(&gates, signature_of(wires[wire].values), wire);
    simulation samples = sample_cone(target, cone);
    uint32_t *cycles = allocate(cone->order.count, sizeof *cycles);
    EACH(position, cone->order) {
        sliced_value value = simulation_value(&samples, cone->order.items[position]);
        cycles[position] =
            value.width == 1 ? cycle_with(&gates, wires, signature_of(value.planes)) : 0;
    }
    simulation_free(&samples);
    id_table_free(&gates);
    free(wires);
    return cycles;
}
