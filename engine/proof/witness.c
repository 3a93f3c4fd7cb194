#include "engine/proof/witness.h"

#include "engine/proof/samples.h"
#include "engine/proof/summands.h"
#include "engine/proof/sweep.h"

enum { SAMPLE_LANES = 4 };

void witness_samples_create(witness_samples *samples, const design *target, id_span witnesses) {
    *samples = (witness_samples){.target = target};
    term_cone_add_words(&samples->cone, &target->terms, &target->outputs);
    EACH(index, witnesses)
        term_cone_add(&samples->cone, &target->terms, witnesses.items[index]);
    samples->values = simulation_create(&target->terms, &samples->cone, SAMPLE_LANES);
    uint64_t *inputs = allocate((size_t)target->input_count * SAMPLE_LANES, sizeof *inputs);
    samples_random(inputs, target->input_count, SAMPLE_LANES, 1);
    simulation_run(&samples->values, inputs);
    free(inputs);
}

void witness_samples_free(witness_samples *samples) {
    simulation_free(&samples->values);
    term_cone_free(&samples->cone);
}

static sliced_value low_bits(const witness_samples *samples, term_id term, uint32_t width) {
    sliced_value value = simulation_value(&samples->values, term);
    return (sliced_value){value.planes, LESSER(value.width, width)};
}

bool witness_resembles(const witness_samples *samples, term_id witness, term_id term,
                       uint32_t width) {
    return sliced_difference(low_bits(samples, witness, width), low_bits(samples, term, width),
                             SAMPLE_LANES) < 0;
}

bool witness_has_bit(const witness_samples *samples, term_id witness, uint32_t bit, term_id term) {
    for (uint32_t lane = 0; lane < SAMPLE_LANES; lane++)
        if (sliced_lane(simulation_value(&samples->values, witness), SAMPLE_LANES, bit, lane) !=
            sliced_lane(simulation_value(&samples->values, term), SAMPLE_LANES, 0, lane))
            return false;
    return true;
}

static bool bits_are_finished(const term_store *terms, const word_list *bits) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, bits);
    bool finished = true;
    EACH(position, cone.order)
        finished &= !is_arithmetic(term_symbol(terms, cone.order.items[position]));
    term_cone_free(&cone);
    return finished;
}

static void add_summands(tally *sum, const term_store *terms, const summand_list *summands,
                         id_span signals) {
    EACH(index, *summands) {
        summand next = summands->items[index];
        symbol label = term_symbol(terms, next.term);
        uint32_t multiple = symbol_operator(label) == OP_CONSTANT ? symbol_payload(label) : 1;
        for (uint32_t bit = 0; multiple >> bit; bit++)
            if (multiple >> bit & 1)
                tally_add(sum, signals.items[index], next.column + bit, next.negative);
    }
}

bool witness_build(const design *target, term_id witness, id_span operands, xag_builder *builder,
                   tally *sum, cancel_flag cancel) {
    summand_list summands = {0};
    word_list bits = {0};
    bool usable = summands_read(&summands, &target->terms, witness, sum->count, NULL, NULL);
    EACH(index, summands)
        array_push(&bits, (word){summands.items[index].term, 1});
    usable = usable && bits_are_finished(&target->terms, &bits);
    if (usable) {
        xag array = xag_build(target, &bits, &UNIT_DELAYS);
        id_list signals = sweep_into(builder, operands, &array, cancel);
        add_summands(sum, &target->terms, &summands, SPAN_OF(signals));
        array_free(&signals);
        xag_free(&array);
    }
    array_free(&bits, &summands);
    return usable;
}
