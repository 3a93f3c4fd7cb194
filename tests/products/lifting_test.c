/* Adders that are written as gates are found by their functions, and their sum is built afresh. */
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const char rows[] = "tests/data/adders/ripple_rows.v";

static void expect_rebuilt(const char *width, const char *style, json_int_t deepest) {
    outcome ran = OPTIMULT(rows, width, style, "--json", "-c", "run; verify");
    expect_status(&ran, 0);
    assert_in_range(field_number(outcome_reply(&ran, -1), "depth"), 1, deepest);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "formal");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "source_check"), "icarus");
    outcome_free(&ran);
}

static void an_array_of_adders_ends_as_shallow_as_a_product(void **state) {
    (void)state;
    expect_rebuilt("-GN=16", "-GSTYLE=0", 22);
    expect_rebuilt("-GN=13", "-GSTYLE=1", 20);
    expect_rebuilt("-GN=13", "-GSTYLE=2", 20);
}

static void each_adder_is_recognised_before_the_sum_is_lifted(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(rows, "-GN=5", "-c", "step"), 0, "recognise-full-adder fired 30 times");
    expect_outcome(OPTIMULT(rows, "-GN=5", "-c", "step; step"), 0, "lift-adders fired");
    expect_outcome(
        OPTIMULT(rows, "-GN=5", "-c", "disable recognise-full-adder; step; why lift-adders"), 0,
        "too few of the adders");
}

static void the_run_ends_without_the_rules_too(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(rows, "-GN=4", "-c", "disable lift-adders; run; verify"), 0,
                   "right on every input");
    expect_outcome(OPTIMULT(rows, "-GN=4", "--set", "ruleset=dadda", "-c", "run; verify"), 0,
                   "right on every input");
}

static void what_is_nearly_an_adder_stays_as_it_is(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(rows, "-GN=7", "-GFAULT=1", "-c", "run; verify"), 0,
                   "right on every input");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_of_adders_ends_as_shallow_as_a_product),
        cmocka_unit_test(each_adder_is_recognised_before_the_sum_is_lifted),
        cmocka_unit_test(the_run_ends_without_the_rules_too),
        cmocka_unit_test(what_is_nearly_an_adder_stays_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
