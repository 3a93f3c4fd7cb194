/* Two signals are called equal only if they are, by truth table and by the solver. */
#include "engine/proof/miter.h"
#include "tests/proof/triggers.h"
#include "tests/support/testing.h"

enum { INPUTS = 64 };

static const effort ample = {.doublings = 32, .conflicts = 100000};

static verdict settle(const xag *circuit, id_span pair, effort allowed, uint64_t *shown) {
    window view = {.circuit = circuit};
    window_start(&view, pair);
    window_descend(&view, NULL, UINT32_MAX);
    bool inputs[INPUTS] = {0};
    verdict found = miter_settle(&view, allowed, inputs, NULL);
    window_free(&view);
    *shown = 0;
    for (uint32_t bit = 0; bit < INPUTS; bit++)
        *shown |= (uint64_t)inputs[bit] << bit;
    return found;
}

/* With the signal first and second, upright and inverted. */
static void expect_row_found(uint32_t leaves, uint64_t row) {
    xag_builder builder = {.circuit.input_count = INPUTS};
    literal rare = inputs_matching(&builder, leaves, row);
    for (literal variant = 0; variant < 4; variant++) {
        literal phase = variant & 1, pair[2] = {phase, phase};
        pair[variant >> 1] ^= rare;
        uint64_t shown;
        assert_int_equal(settle(&builder.circuit, (id_span){pair, 2}, ample, &shown),
                         VERDICT_DIFFERENT);
        assert_int_equal(shown, row);
    }
    builder_free(&builder);
}

static void a_difference_in_any_row_of_a_table_is_found(void **state) {
    (void)state;
    for (uint32_t leaves = 1; leaves <= 10; leaves++)
        for (uint32_t row = 0; row < 1U << leaves; row++)
            expect_row_found(leaves, row);
}

static void a_difference_in_one_row_is_found_by_the_solver(void **state) {
    (void)state;
    const uint32_t widths[] = {11, 12, 33, INPUTS};
    for (uint32_t index = 0; index < COUNT_OF(widths); index++) {
        uint64_t ones = UINT64_MAX >> (INPUTS - widths[index]);
        expect_row_found(widths[index], 0);
        expect_row_found(widths[index], ones);
        expect_row_found(widths[index], ones & UNSAMPLED_PATTERN);
        expect_row_found(widths[index], ones & ~UNSAMPLED_PATTERN);
    }
}

static void a_signal_differs_from_its_inverse(void **state) {
    (void)state;
    uint64_t shown;
    assert_int_equal(
        settle(&(xag){.input_count = 1}, SPAN(literal_of(1), literal_of(1) ^ 1), ample, &shown),
        VERDICT_DIFFERENT);
}

/* Each row of each gate is put to the solver: it must allow the right output, and no other. */
static void the_solver_knows_every_row_of_every_gate(void **state) {
    (void)state;
    const operator_kind kinds[] = {OP_AND, OP_OR, OP_XOR};
    const uint32_t tables[] = {0x8, 0xe, 0x6};
    for (uint32_t kind = 0; kind < COUNT_OF(kinds); kind++)
        for (uint32_t row = 0; row < 4; row++)
            for (literal output = 0; output < 2; output++) {
                xag_builder builder = {.circuit.input_count = INPUTS};
                literal tested = builder_gate(&builder, kinds[kind], literal_of(1), literal_of(2));
                literal occurs = builder_gate(&builder, OP_AND, tested ^ output ^ 1,
                                              inputs_matching(&builder, INPUTS, row));
                uint64_t shown;
                assert_int_equal(
                    settle(&builder.circuit, SPAN(occurs, LITERAL_FALSE), ample, &shown),
                    (tables[kind] >> row & 1) == output ? VERDICT_DIFFERENT : VERDICT_EQUAL);
                builder_free(&builder);
            }
}

static void running_out_of_effort_proves_nothing(void **state) {
    (void)state;
    xag_builder builder = {.circuit.input_count = INPUTS};
    literal rare = inputs_factoring(&builder);
    uint64_t shown;
    assert_int_equal(
        settle(&builder.circuit, SPAN(rare, LITERAL_FALSE), (effort){.conflicts = 10}, &shown),
        VERDICT_TOO_HARD);

    window view = {.circuit = &builder.circuit};
    window_start(&view, SPAN(rare, LITERAL_FALSE));
    assert_int_equal(miter_settle(&view, (effort){.conflicts = ample.conflicts}, NULL, NULL),
                     VERDICT_UNDECIDED);
    window_free(&view);
    builder_free(&builder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_difference_in_any_row_of_a_table_is_found),
        cmocka_unit_test(a_difference_in_one_row_is_found_by_the_solver),
        cmocka_unit_test(a_signal_differs_from_its_inverse),
        cmocka_unit_test(the_solver_knows_every_row_of_every_gate),
        cmocka_unit_test(running_out_of_effort_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
