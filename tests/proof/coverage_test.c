/* Simulation, of netlists and of terms, leaves out no input and no output bit. */
#include "engine/logic/terms/compare.h"
#include "engine/logic/terms/rows.h"
#include "engine/proof/builder.h"
#include "engine/proof/hunt.h"
#include "engine/proof/samples.h"
#include "tests/support/multipliers.h"
#include "tests/support/testing.h"

#include <inttypes.h>

/* The design r = p, in two words, and the same with a fault. It is cheap to run on every input. */
typedef struct {
    design *target;
    word_list bits;
    xag circuit;
} faulty_copy;

static faulty_copy copy_create(uint32_t width, uint32_t wrong_bit, uint64_t wrong_input) {
    faulty_copy copy = {.target = allocate(1, sizeof(design))};
    int32_t msb = (int32_t)width - 1;
    design_add_port(copy.target, (port){.name = "p", .is_vector = true, .msb = msb});
    design_add_port(copy.target,
                    (port){.name = "r", .is_output = true, .is_vector = true, .msb = msb});
    term_store *terms = &copy.target->terms;
    id_list inputs = {0};
    for (uint32_t bit = 0; bit < width; bit++)
        array_push(&inputs, term_input(terms, bit));
    id_span low = {inputs.items, width / 2}, high = {inputs.items + low.count, width - low.count};
    array_push(&copy.target->outputs, (word){make_row(terms, low), low.count});
    array_push(&copy.target->outputs, (word){make_row(terms, high), high.count});

    term_id trigger = term_matching(terms, SPAN_OF(inputs), wrong_input);
    EACH(bit, inputs) {
        term_id sound = inputs.items[bit];
        term_id made = bit == wrong_bit ? term_make(terms, OP_XOR, SPAN(sound, trigger)) : sound;
        array_push(&copy.bits, (word){made, 1});
    }
    copy.circuit = xag_build(copy.target, &copy.bits, &UNIT_DELAYS);
    array_free(&inputs);
    return copy;
}

static void copy_free(faulty_copy *copy) {
    design_free(copy->target);
    array_free(&copy->bits);
    xag_free(&copy->circuit);
}

static void expect_named(const failure *error, uint32_t wrong_bit, uint64_t wrong_input) {
    assert_int_equal(error->kind, FAILURE_CHECK);
    const char *output = strstr(error->message, "r["), *input = strstr(error->message, "p=");
    require(output && input);
    assert_int_equal(strtoumax(output + 2, NULL, 10), wrong_bit);
    assert_int_equal(strtoumax(input + 2, NULL, 10), wrong_input);
}

static void expect_caught(uint32_t width, uint32_t wrong_bit, uint64_t wrong_input) {
    faulty_copy copy = copy_create(width, wrong_bit, wrong_input);
    failure of_netlist = {0}, of_terms = {0};
    assert_int_equal(proof_check(copy.target, &copy.circuit, &(proof_trail){0}, NULL, &of_netlist),
                     PROOF_NONE);
    expect_named(&of_netlist, wrong_bit, wrong_input);
    bool exhaustive = width <= EXHAUSTIVE_PROOF_INPUTS;
    assert_false(words_match_specification(copy.target, &copy.bits, exhaustive, NULL, &of_terms));
    expect_named(&of_terms, wrong_bit, wrong_input);
    copy_free(&copy);
}

static void every_input_and_output_of_a_small_design_is_tried(void **state) {
    (void)state;
    for (uint32_t width = 2; width <= 8; width++)
        for (uint32_t bit = 0; bit < width; bit++)
            for (uint32_t input = 0; input < 1U << width; input++)
                expect_caught(width, bit, input);
}

static void every_lane_of_every_batch_is_tried(void **state) {
    (void)state;
    enum { WIDTH = 14, STRIDE = 63 };
    for (uint32_t input = 0; input < 1 << WIDTH; input += STRIDE)
        expect_caught(WIDTH, input % WIDTH, input);
}

static void all_zeros_and_all_ones_are_tried_at_every_width(void **state) {
    (void)state;
    for (uint32_t width = 2; width <= EXHAUSTIVE_PROOF_INPUTS + 2; width++) {
        expect_caught(width, width - 1, 0);
        expect_caught(width, 0, (1U << width) - 1);
    }
}

static void each_input_bit_of_the_widest_design_switches_alone(void **state) {
    (void)state;
    for (uint32_t bit = 0; bit < EXHAUSTIVE_PROOF_INPUTS; bit++)
        expect_caught(EXHAUSTIVE_PROOF_INPUTS, bit, 1U << bit);
}

static void no_batch_of_samples_repeats_another(void **state) {
    (void)state;
    uint64_t planes[2 * SIGNATURE_BATCHES][BATCH_LANES];
    for (uint32_t batch = 0; batch < COUNT_OF(planes); batch++) {
        samples_batch(planes[batch], 1, batch);
        for (uint32_t earlier = 0; earlier < batch; earlier++)
            for (uint32_t lane = 0; lane < BATCH_LANES; lane++)
                assert_int_not_equal(planes[batch][lane], planes[earlier][lane]);
    }
}

static void a_cancelled_comparison_of_terms_fails(void **state) {
    (void)state;
    const volatile sig_atomic_t raised = 1;
    faulty_copy copy = copy_create(4, 0, 0);
    failure error = {0};
    assert_false(
        words_match_specification(copy.target, &copy.target->outputs, true, &raised, &error));
    assert_int_equal(error.kind, FAILURE_INTERRUPTED);
    copy_free(&copy);
}

static void terms_with_too_few_or_too_many_bits_do_not_match(void **state) {
    (void)state;
    enum { WIDTH = 4 };
    faulty_copy copy = copy_create(WIDTH, WIDTH, 0);
    array_push(&copy.bits, copy.bits.items[0]);
    for (copy.bits.count = 0; copy.bits.count <= WIDTH + 1; copy.bits.count++) {
        failure error = {0};
        assert_int_equal(words_match_specification(copy.target, &copy.bits, true, NULL, &error),
                         copy.bits.count == WIDTH);
    }
    copy_free(&copy);
}

/* Turns each AND into an OR of the inverted operands, and keeps the function. */
static void rewrite_in_ors(xag *circuit) {
    literal *map = xag_input_map(circuit);
    EACH(index, circuit->gates) {
        gate old = gate_mapped(map, circuit->gates.items[index]);
        bool is_and = old.kind == OP_AND;
        circuit->gates.items[index] = is_and ? (gate){OP_OR, old.left ^ 1, old.right ^ 1} : old;
        uint32_t wire = xag_first_gate(circuit) + index;
        map[wire] = literal_of(wire) ^ is_and;
    }
    EACH(bit, circuit->outputs)
        circuit->outputs.items[bit] = literal_mapped(map, circuit->outputs.items[bit]);
    free(map);
}

static void the_hunt_switches_wires_that_rest_at_0_or_at_1(void **state) {
    (void)state;
    const uint64_t wrong_input = 0x9e3779b97f4a;
    for (int rests_at = 0; rests_at < 2; rests_at++) {
        faulty_copy copy = copy_create(48, 5, wrong_input);
        if (rests_at)
            rewrite_in_ors(&copy.circuit);
        failure error = {0};
        assert_false(hunt_rare_wires(copy.target, &copy.circuit, NULL, &error));
        expect_named(&error, 5, wrong_input);
        copy_free(&copy);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_input_and_output_of_a_small_design_is_tried),
        cmocka_unit_test(every_lane_of_every_batch_is_tried),
        cmocka_unit_test(all_zeros_and_all_ones_are_tried_at_every_width),
        cmocka_unit_test(each_input_bit_of_the_widest_design_switches_alone),
        cmocka_unit_test(no_batch_of_samples_repeats_another),
        cmocka_unit_test(a_cancelled_comparison_of_terms_fails),
        cmocka_unit_test(terms_with_too_few_or_too_many_bits_do_not_match),
        cmocka_unit_test(the_hunt_switches_wires_that_rest_at_0_or_at_1),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
