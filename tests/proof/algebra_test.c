/* Weighted-sum algebra, on compressors that are not cells, and on sums that are nearly equal. */
#include "engine/proof/algebra.h"
#include "tests/proof/triggers.h"
#include "tests/support/testing.h"

enum {
    WIDTH = 200,
    COLUMN = 150,
    INPUTS = 64,
};

typedef struct {
    xag_builder builder;
    tally before, after;
    id_span operands;
    uint32_t inputs_used;
} bench;

static bench bench_create(void) {
    return (bench){.builder.circuit.input_count = INPUTS,
                   .before = tally_create(WIDTH),
                   .after = tally_create(WIDTH)};
}

static literal next_input(bench *test) {
    return literal_of(1 + test->inputs_used++ % INPUTS);
}

/* A function of too many inputs for a truth table, with a polynomial too large to write down. */
static literal opaque_bit(bench *test) {
    literal parity = builder_gate(&test->builder, OP_AND, next_input(test), next_input(test));
    for (int count = 0; count < 21; count++)
        parity = builder_gate(&test->builder, OP_XOR, parity, next_input(test));
    return parity;
}

static bool is_proved(bench *test) {
    bool proved = algebra_proves_equal(&test->builder.circuit, &test->before, &test->after,
                                       test->operands, NULL);
    builder_free(&test->builder);
    tally_free(&test->before);
    tally_free(&test->after);
    return proved;
}

static void add_full_adder(bench *test, uint32_t carry_column) {
    literal pins[3];
    for (int pin = 0; pin < 3; pin++)
        tally_add(&test->before, pins[pin] = opaque_bit(test), COLUMN, false);
    tally_add(&test->after, builder_parity(&test->builder, pins[0], pins[1], pins[2]), COLUMN,
              false);
    tally_add(&test->after, builder_majority(&test->builder, pins[0], pins[1], pins[2]),
              carry_column, false);
}

static void a_full_adder_is_linear_whatever_its_inputs_are(void **state) {
    (void)state;
    bench test = bench_create();
    add_full_adder(&test, COLUMN + 1);
    assert_true(is_proved(&test));
}

static void a_carry_in_the_wrong_column_is_not_proved(void **state) {
    (void)state;
    bench test = bench_create();
    add_full_adder(&test, COLUMN + 2);
    assert_false(is_proved(&test));
}

static void only_columns_below_the_width_count(void **state) {
    (void)state;
    for (uint32_t column = WIDTH - 2; column < WIDTH; column++) {
        bench test = bench_create();
        literal bit = next_input(&test);
        tally_add(&test.before, bit, column, false);
        tally_add(&test.after, bit, column, true);
        assert_int_equal(is_proved(&test), column == WIDTH - 1);
    }
}

static bool or_is_proved_to_add(operator_kind second_kind) {
    bench test = bench_create();
    literal left = opaque_bit(&test), right = opaque_bit(&test);
    literal first = builder_gate(&test.builder, OP_XOR, left, right);
    literal second = builder_gate(&test.builder, second_kind, left, right);
    tally_add(&test.before, first, COLUMN, false);
    tally_add(&test.before, second, COLUMN, false);
    tally_add(&test.after, builder_gate(&test.builder, OP_OR, first, second), COLUMN, false);
    return is_proved(&test);
}

static void an_or_adds_disjoint_bits_and_no_others(void **state) {
    (void)state;
    assert_true(or_is_proved_to_add(OP_AND));
    assert_false(or_is_proved_to_add(OP_OR));
}

/* A sorting network has no adder in it anywhere, and its outputs all have one weight. */
static void a_counter_in_unary_is_linear_as_a_whole(void **state) {
    (void)state;
    bench test = bench_create();
    literal sorted[7];
    for (uint32_t count = 0; count < COUNT_OF(sorted); count++) {
        tally_add(&test.before, sorted[count] = opaque_bit(&test), COLUMN, false);
        for (uint32_t at = count; at > 0; at--) {
            literal both = builder_gate(&test.builder, OP_AND, sorted[at - 1], sorted[at]);
            sorted[at - 1] = builder_gate(&test.builder, OP_OR, sorted[at - 1], sorted[at]);
            sorted[at] = both;
        }
    }
    for (uint32_t at = 0; at < COUNT_OF(sorted); at++)
        tally_add(&test.after, sorted[at], COLUMN, false);
    assert_true(is_proved(&test));
}

static void a_difference_of_one_bit_in_any_column_is_not_proved(void **state) {
    (void)state;
    for (uint32_t column = 0; column < WIDTH; column++)
        for (literal bit = LITERAL_TRUE; bit <= (literal_of(1) ^ 1); bit++) {
            bench test = bench_create();
            tally_add(&test.after, bit, column, false);
            assert_false(is_proved(&test));
        }
}

static void a_difference_on_one_input_is_not_proved(void **state) {
    (void)state;
    for (uint32_t count = 2; count <= INPUTS; count++) {
        bench test = bench_create();
        tally_add(&test.after, inputs_matching(&test.builder, count, UINT64_MAX), COLUMN, false);
        assert_false(is_proved(&test));
    }
}

/* Each monomial has the narrow gate in it, so none is finished when the budget is spent. */
static void a_spent_budget_proves_nothing(void **state) {
    (void)state;
    for (uint32_t is_operand = 0; is_operand < 2; is_operand++) {
        bench test = bench_create();
        literal narrow = builder_gate(&test.builder, OP_AND, next_input(&test), next_input(&test));
        literal bit = builder_gate(&test.builder, OP_AND, narrow, opaque_bit(&test));
        test.operands = (id_span){&bit, is_operand};
        tally_add(&test.after, bit, COLUMN, false);
        assert_false(is_proved(&test));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_adder_is_linear_whatever_its_inputs_are),
        cmocka_unit_test(a_carry_in_the_wrong_column_is_not_proved),
        cmocka_unit_test(only_columns_below_the_width_count),
        cmocka_unit_test(an_or_adds_disjoint_bits_and_no_others),
        cmocka_unit_test(a_counter_in_unary_is_linear_as_a_whole),
        cmocka_unit_test(a_difference_of_one_bit_in_any_column_is_not_proved),
        cmocka_unit_test(a_difference_on_one_input_is_not_proved),
        cmocka_unit_test(a_spent_budget_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
