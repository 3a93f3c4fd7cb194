/* Sweeping merges no wires, and passes no outputs, that merely look equal. */
#include "engine/proof/sweep.h"
#include "tests/proof/triggers.h"
#include "tests/support/testing.h"

enum { INPUTS = 64, OUTPUTS = 3 };

static xag_builder copier_create(void) {
    xag_builder builder = {.circuit.input_count = INPUTS};
    for (uint32_t bit = 0; bit < OUTPUTS; bit++)
        array_push(&builder.circuit.outputs, literal_of(1 + bit));
    return builder;
}

/* Inverts an output where `trigger` is 1, and compares with a sound copier. Frees the builder. */
static verdict compare_flipped(xag_builder *faulty, uint32_t bit, literal trigger) {
    literal *output = &faulty->circuit.outputs.items[bit];
    *output = builder_gate(faulty, OP_XOR, *output, trigger);
    xag_builder sound = copier_create();
    bool inputs[INPUTS] = {0};
    verdict found = sweep_compare(&sound.circuit, &faulty->circuit, inputs, NULL);
    builder_free(&sound);
    builder_free(faulty);
    return found;
}

static void every_output_is_compared(void **state) {
    (void)state;
    const uint64_t patterns[] = {0, UINT64_MAX, UNSAMPLED_PATTERN};
    for (uint32_t bit = 0; bit < OUTPUTS; bit++)
        for (uint32_t index = 0; index < COUNT_OF(patterns); index++) {
            xag_builder faulty = copier_create();
            literal trigger = inputs_matching(&faulty, INPUTS, patterns[index]);
            assert_int_equal(compare_flipped(&faulty, bit, trigger), VERDICT_DIFFERENT);
        }
}

/* `signal` again, through more gates than the window of an inner pair may have. None of the gates
 * on the way has a twin in a copier. */
static literal detour(xag_builder *builder, literal signal) {
    literal disguise = builder_gate(builder, OP_AND, literal_of(INPUTS), literal_of(INPUTS - 1));
    signal = builder_gate(builder, OP_XOR, signal, disguise);
    for (int count = 0; count < 10000; count++)
        signal = builder_gate(builder, OP_XOR, signal, literal_of(INPUTS - 1));
    return builder_gate(builder, OP_XOR, signal, disguise);
}

static void a_later_output_that_is_proved_hides_no_difference(void **state) {
    (void)state;
    xag_builder faulty = copier_create();
    literal *last = &array_last(&faulty.circuit.outputs);
    *last = detour(&faulty, *last);
    literal trigger = inputs_matching(&faulty, INPUTS, UNSAMPLED_PATTERN);
    assert_int_equal(compare_flipped(&faulty, 0, trigger), VERDICT_DIFFERENT);
}

static void twins_too_far_apart_to_compare_stay_apart(void **state) {
    (void)state;
    xag_builder faulty = copier_create();
    literal trigger = detour(&faulty, inputs_matching(&faulty, INPUTS, UNSAMPLED_PATTERN));
    assert_int_equal(compare_flipped(&faulty, 0, trigger), VERDICT_DIFFERENT);
}

/* Both netlists have the trigger, so the window begins above it and must grow a long way down. */
static void twins_that_are_left_undecided_stay_apart(void **state) {
    (void)state;
    xag_builder sound = copier_create();
    literal trigger = inputs_matching(&sound, INPUTS, UNSAMPLED_PATTERN);
    xag_builder faulty = builder_from(&sound.circuit);
    faulty.circuit.outputs.items[0] = builder_gate(&faulty, OP_XOR, literal_of(1), trigger);
    bool inputs[INPUTS] = {0};
    assert_int_equal(sweep_compare(&sound.circuit, &faulty.circuit, inputs, NULL),
                     VERDICT_DIFFERENT);
    builder_free(&sound);
    builder_free(&faulty);
}

static void twins_too_hard_for_the_solver_stay_apart(void **state) {
    (void)state;
    xag_builder faulty = copier_create();
    assert_int_not_equal(compare_flipped(&faulty, 0, inputs_factoring(&faulty)), VERDICT_EQUAL);
}

/* The parity of all inputs, taken in steps of `stride`, which is odd. */
static literal parity_by(xag_builder *builder, uint32_t stride) {
    literal parity = LITERAL_FALSE;
    for (uint32_t i = 0; i < INPUTS; i++)
        parity = builder_gate(builder, OP_XOR, parity, literal_of(1 + i * stride % INPUTS));
    return parity;
}

static void a_regrouped_parity_is_proved_but_not_with_a_trigger_in_it(void **state) {
    (void)state;
    for (int is_faulty = 0; is_faulty < 2; is_faulty++) {
        xag_builder sound = copier_create(), regrouped = copier_create();
        sound.circuit.outputs.items[0] = parity_by(&sound, 1);
        literal trigger =
            is_faulty ? inputs_matching(&regrouped, INPUTS, UNSAMPLED_PATTERN) : LITERAL_FALSE;
        regrouped.circuit.outputs.items[0] =
            builder_gate(&regrouped, OP_XOR, parity_by(&regrouped, 27), trigger);
        bool inputs[INPUTS] = {0};
        assert_int_equal(sweep_compare(&sound.circuit, &regrouped.circuit, inputs, NULL) ==
                             VERDICT_EQUAL,
                         !is_faulty);
        builder_free(&sound);
        builder_free(&regrouped);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_output_is_compared),
        cmocka_unit_test(a_later_output_that_is_proved_hides_no_difference),
        cmocka_unit_test(twins_too_far_apart_to_compare_stay_apart),
        cmocka_unit_test(twins_that_are_left_undecided_stay_apart),
        cmocka_unit_test(twins_too_hard_for_the_solver_stay_apart),
        cmocka_unit_test(a_regrouped_parity_is_proved_but_not_with_a_trigger_in_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
