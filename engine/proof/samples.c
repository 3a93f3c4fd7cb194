#include "engine/proof/samples.h"

#include "engine/base/hash.h"
#include "engine/logic/terms/simulate.h"

enum {
    PLAIN_LANES = BATCH_LANES / 4,
    SHORTEST_RUN_LOG = 3,
    RUN_LENGTHS = 3,
    STRETCH_LOG = 5,
};

/* Each bit is 1 once in 2^`rarity` times. */
static uint64_t rare_bits(uint64_t *seed, uint32_t rarity) {
    uint64_t bits = UINT64_MAX;
    while (rarity--)
        bits &= random_next(seed);
    return bits;
}

/* In odd lanes the runs alternate with stretches of noise. */
static void fill_with_runs(uint64_t *planes, uint32_t inputs, uint32_t lane, uint64_t *seed) {
    uint64_t level = random_next(seed), noisy = random_next(seed);
    for (uint32_t input = 0; input < inputs; input++) {
        level ^= rare_bits(seed, SHORTEST_RUN_LOG + lane % RUN_LENGTHS);
        if (lane % 2) {
            noisy ^= rare_bits(seed, STRETCH_LOG);
            level ^= noisy & random_next(seed);
        }
        planes[(size_t)input * BATCH_LANES + lane] = level;
    }
}

void samples_batch(uint64_t *planes, uint32_t inputs, uint32_t batch) {
    uint64_t seed = hash_mix(1, batch);
    samples_random(planes, inputs, BATCH_LANES, random_next(&seed));
    for (uint32_t lane = PLAIN_LANES; lane < BATCH_LANES; lane++)
        fill_with_runs(planes, inputs, lane, &seed);
}

VECTORISED static void absorb_batch(signature *signatures, const uint64_t *planes, uint32_t wires) {
    for (uint32_t wire = 0; wire < wires; wire++, planes += BATCH_LANES) {
        uint64_t phase = signatures[wire] & 1, total = 0;
        for (uint64_t lane = 0; lane < BATCH_LANES; lane++)
            total += hash_mix(lane * 0x2545f4914f6cdd1dU, planes[lane] ^ -phase);
        signatures[wire] = hash_mix(signatures[wire] >> 1, total) << 1 | phase;
    }
}

signature *xag_signatures(const xag *circuit) {
    uint32_t wires = xag_wire_count(circuit);
    signature *signatures = allocate(wires, sizeof *signatures);
    uint64_t *planes = allocate((size_t)wires * BATCH_LANES, sizeof *planes);
    for (uint32_t batch = 0; batch < SIGNATURE_BATCHES; batch++) {
        samples_batch(planes + BATCH_LANES, circuit->input_count, batch);
        xag_simulate(circuit, planes, BATCH_LANES);
        for (uint32_t wire = 0; batch == 0 && wire < wires; wire++)
            signatures[wire] = sample_value(planes, BATCH_LANES, literal_of(wire), 0);
        absorb_batch(signatures, planes, wires);
    }
    free(planes);
    return signatures;
}

uint64_t *xag_truth_tables(const xag *circuit, uint32_t *lanes) {
    assert(circuit->input_count < 32);
    *lanes = GREATER((1U << circuit->input_count) / LANE_SAMPLES, 1);
    uint64_t *planes = allocate((size_t)xag_wire_count(circuit) * *lanes, sizeof *planes);
    samples_count_up(planes + *lanes, circuit->input_count, *lanes, 0);
    xag_simulate(circuit, planes, *lanes);
    return planes;
}
