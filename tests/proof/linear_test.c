/* A factor that is constant on every sample, but not on every input, is left as it is. */
#include "engine/proof/linear.h"
#include "tests/proof/triggers.h"
#include "tests/support/testing.h"

enum { INPUTS = 64, WIDTH = 70 };

/* Whether 2^column times `signal`'s wire becomes a constant, as the factor of the first input. */
static bool is_simplified(const xag *circuit, literal signal, uint32_t column,
                          linearity_kind kind) {
    multilinear factor = {.limb_count = limbs_for(WIDTH)};
    coefficient worth = coefficient_power(column, WIDTH);
    multilinear_add(&factor, (monomial){SPAN(literal_wire(signal)), worth.limbs}, 1);
    linearity_test *test = linearity_create(circuit, kind, NULL);
    linearity_simplify(test, &factor, 1);
    monomial first;
    bool simplified = !multilinear_at(&factor, 0, &first) || !first.wires.count;
    linearity_free(test);
    multilinear_free(&factor);
    return simplified;
}

static void expect_kept(const xag *circuit, literal signal) {
    const uint32_t columns[] = {0, WIDTH / 2, WIDTH - 1};
    for (linearity_kind kind = LINEAR_CAUTIOUS; kind <= LINEAR_BOLD; kind++)
        for (uint32_t index = 0; index < COUNT_OF(columns); index++)
            assert_false(is_simplified(circuit, signal, columns[index], kind));
}

static void a_wire_that_seldom_switches_is_not_constant(void **state) {
    (void)state;
    xag_builder builder = {.circuit.input_count = INPUTS};
    literal rare = inputs_matching(&builder, INPUTS - 1, UNSAMPLED_PATTERN | 1);
    expect_kept(&builder.circuit, rare);
    expect_kept(&builder.circuit, builder_gate(&builder, OP_OR, rare ^ 1, literal_of(INPUTS)));
    builder_free(&builder);
}

static void a_wire_that_the_solver_cannot_switch_is_not_constant(void **state) {
    (void)state;
    xag_builder builder = {.circuit.input_count = INPUTS};
    literal rare = inputs_factoring(&builder);
    assert_false(is_simplified(&builder.circuit, rare, 0, LINEAR_BOLD));
    builder_free(&builder);
}

static void a_factor_may_vary_where_its_wire_is_0_only_if_the_test_is_bold(void **state) {
    (void)state;
    xag_builder builder = {.circuit.input_count = INPUTS};
    literal rare = inputs_matching(&builder, 30, UNSAMPLED_PATTERN & ~UINT64_C(1));
    assert_false(is_simplified(&builder.circuit, rare, 0, LINEAR_CAUTIOUS));
    assert_true(is_simplified(&builder.circuit, rare, 0, LINEAR_BOLD));
    builder_free(&builder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wire_that_seldom_switches_is_not_constant),
        cmocka_unit_test(a_wire_that_the_solver_cannot_switch_is_not_constant),
        cmocka_unit_test(a_factor_may_vary_where_its_wire_is_0_only_if_the_test_is_bold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
