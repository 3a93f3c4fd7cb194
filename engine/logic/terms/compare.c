#include "engine/logic/terms/compare.h"

#include "engine/logic/terms/simulate.h"

enum { LANES = 16, SAMPLED_BATCHES = 16 };

typedef ARRAY(sliced_value) bit_list;

static bit_list output_bits(const simulation *run, const word_list *words) {
    bit_list bits = {0};
    EACH(i, *words) {
        sliced_value whole = simulation_value(run, words->items[i].term);
        for (uint32_t place = 0; place < words->items[i].width; place++) {
            bool is_there = place < whole.width;
            array_push(&bits,
                       (sliced_value){whole.planes + (is_there ? place * LANES : 0), is_there});
        }
    }
    return bits;
}

static bool bits_agree(const design *target, const bit_list *wanted, const bit_list *got,
                       const uint64_t *inputs, failure *error) {
    for (uint32_t bit = 0; bit < wanted->count; bit++) {
        int64_t sample = sliced_difference(wanted->items[bit], got->items[bit], LANES);
        if (sample < 0)
            continue;
        text where = {0};
        design_output_name(&where, target, bit);
        text_add(&where, " differs from the specification at ");
        design_print_inputs(&where, target, inputs, LANES, (uint32_t)sample);
        failure_set(error, FAILURE_CHECK, "wrong design: %s", text_string(&where));
        array_free(&where);
        return false;
    }
    return true;
}

bool words_match_specification(const design *target, const word_list *words, bool exhaustive,
                               cancel_flag cancel, failure *error) {
    if (words_width(words) != words_width(&target->outputs))
        return fail(error, FAILURE_CHECK, "wrong design: it has %u output bits, not %u",
                    words_width(words), words_width(&target->outputs));
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    term_cone_add_words(&cone, &target->terms, words);
    simulation run = simulation_create(&target->terms, &cone, LANES);
    bit_list wanted = output_bits(&run, &target->outputs), got = output_bits(&run, words);
    uint64_t *inputs = allocate((size_t)target->input_count * LANES, sizeof *inputs);
    uint64_t batches =
        exhaustive ? ((1ULL << target->input_count) - 1) / 64 / LANES + 1 : SAMPLED_BATCHES;
    bool same = true;
    for (uint64_t batch = 0; same && batch < batches; batch++) {
        if (exhaustive)
            samples_count_up(inputs, target->input_count, LANES, batch * LANES);
        else
            samples_random(inputs, target->input_count, LANES, batch);
        simulation_run(&run, inputs);
        same = cancelled(cancel) ? fail(error, FAILURE_INTERRUPTED, "interrupted")
                                 : bits_agree(target, &wanted, &got, inputs, error);
    }
    free(inputs);
    array_free(&wanted, &got);
    simulation_free(&run);
    term_cone_free(&cone);
    return same;
}
