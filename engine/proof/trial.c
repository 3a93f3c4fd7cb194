#include "engine/proof/trial.h"

#include "engine/logic/terms/simulate.h"
#include "engine/proof/samples.h"

enum {
    TABLE_LANES = 64 /* of the truth table at a time */
};

typedef struct {
    const design *target;
    const xag *circuit;
    uint32_t lanes;
    term_cone cone;
    simulation specification;
    uint64_t *wires;  /* a plane for each wire of the circuit */
    uint64_t *inputs; /* the inputs' planes, among those */
} trial;

static void trial_begin(trial *run, const design *target, const xag *circuit, uint32_t lanes) {
    *run = (trial){.target = target, .circuit = circuit, .lanes = lanes};
    term_cone_add_words(&run->cone, &target->terms, &target->outputs);
    run->specification = simulation_create(&target->terms, &run->cone, lanes);
    run->wires = allocate((size_t)xag_wire_count(circuit) * lanes, sizeof *run->wires);
    run->inputs = run->wires + lanes;
}

static void trial_end(trial *run) {
    simulation_free(&run->specification);
    term_cone_free(&run->cone);
    free(run->wires);
}

static bool report_fault(const trial *run, uint32_t bit, uint32_t sample, bool expected,
                         failure *error) {
    text name = {0}, inputs = {0};
    design_output_name(&name, run->target, bit);
    design_print_inputs(&inputs, run->target, run->inputs, run->lanes, sample);
    failure_set(error, FAILURE_CHECK,
                "the circuit is wrong: %s is %d where the specification gives %d, for %s",
                text_string(&name), !expected, expected, text_string(&inputs));
    array_free(&name, &inputs);
    return false;
}

static bool bit_agrees(const trial *run, uint32_t bit, sliced_value word_value, uint32_t plane,
                       failure *error) {
    literal output = run->circuit->outputs.items[bit];
    const uint64_t *actual = run->wires + (size_t)literal_wire(output) * run->lanes;
    for (uint32_t lane = 0; lane < run->lanes; lane++) {
        uint64_t expected = sliced_lane(word_value, run->lanes, plane, lane);
        uint64_t wrong = expected ^ actual[lane] ^ -(uint64_t)literal_inverted(output);
        if (wrong) {
            uint32_t place = (uint32_t)__builtin_ctzll(wrong);
            return report_fault(run, bit, lane * LANE_SAMPLES + place, expected >> place & 1,
                                error);
        }
    }
    return true;
}

static bool batch_agrees(trial *run, cancel_flag cancel, failure *error) {
    if (cancelled(cancel))
        return fail(error, FAILURE_INTERRUPTED, "the check was interrupted");
    simulation_run(&run->specification, run->inputs);
    xag_simulate(run->circuit, run->wires, run->lanes);
    uint32_t bit = 0;
    EACH(index, run->target->outputs) {
        word output = run->target->outputs.items[index];
        sliced_value value = simulation_value(&run->specification, output.term);
        for (uint32_t plane = 0; plane < output.width; plane++)
            if (!bit_agrees(run, bit++, value, plane, error))
                return false;
    }
    return true;
}

bool trial_every_input(const design *target, const xag *circuit, cancel_flag cancel,
                       failure *error) {
    assert(circuit->input_count == target->input_count);
    uint64_t lanes = GREATER((UINT64_C(1) << target->input_count) / LANE_SAMPLES, 1);
    trial run;
    trial_begin(&run, target, circuit, (uint32_t)LESSER(lanes, TABLE_LANES));
    bool agrees = true;
    for (uint64_t first = 0; agrees && first < lanes; first += run.lanes) {
        samples_count_up(run.inputs, target->input_count, run.lanes, first);
        agrees = batch_agrees(&run, cancel, error);
    }
    trial_end(&run);
    return agrees;
}

bool trial_samples(const design *target, const xag *circuit, uint32_t first, uint32_t end,
                   cancel_flag cancel, failure *error) {
    assert(first <= end && circuit->outputs.count == target->output_count);
    trial run;
    trial_begin(&run, target, circuit, BATCH_LANES);
    bool agrees = true;
    for (uint32_t batch = first; agrees && batch < end; batch++) {
        samples_batch(run.inputs, target->input_count, batch);
        agrees = batch_agrees(&run, cancel, error);
    }
    trial_end(&run);
    return agrees;
}

bool trial_one_input(const design *target, const xag *circuit, const bool *values, failure *error) {
    assert(circuit->input_count == target->input_count);
    trial run;
    trial_begin(&run, target, circuit, 1);
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        run.inputs[bit] = values[bit] ? UINT64_MAX : 0;
    bool agrees = batch_agrees(&run, NULL, error);
    trial_end(&run);
    return agrees;
}
