/* The public interface of liboptimult. */
#include "tests/support/testing.h"

#include "engine/optimult.h"
#include "tests/support/program.h"

static void failures_have_a_status_and_a_reason_and_lose_nothing(void **state) {
    (void)state;
    optimult *engine = optimult_create();
    assert_null(optimult_get_figures(engine).design);
    assert_int_equal(optimult_step(engine), OPTIMULT_BAD_INPUT);
    assert_contains(optimult_error(engine), "optimult_load");
    assert_int_equal(optimult_load(engine, "usqr3", NULL), OPTIMULT_OK);
    assert_int_equal(optimult_step(engine), OPTIMULT_OK);

    assert_int_equal(optimult_load(engine, "missing.expr", NULL), OPTIMULT_BAD_INPUT);
    assert_int_equal(optimult_set(engine, "ruleset", "pepper"), OPTIMULT_BAD_INPUT);
    assert_int_equal(optimult_add_rules(engine, "wrong: (| ?a ?b) => ?a"), OPTIMULT_CHECK_FAILED);
    assert_int_equal(optimult_goto(engine, 2), OPTIMULT_BAD_INPUT);
    optimult_interrupt(engine);
    assert_int_equal(optimult_step(engine), OPTIMULT_INTERRUPTED);

    assert_int_equal(optimult_get_figures(engine).iteration, 1);
    assert_int_equal(optimult_step(engine), OPTIMULT_OK);
    optimult_free(engine);
}

static void two_handles_share_only_a_saved_file(void **state) {
    (void)state;
    optimult *first = optimult_create(), *second = optimult_create();
    assert_int_equal(optimult_set(first, "ruleset", "paper"), OPTIMULT_OK);
    assert_int_equal(optimult_load(first, "usqr3", NULL), OPTIMULT_OK);
    assert_int_equal(optimult_add_rules(first, "mine: (& ?a (| ?a ?b)) => ?a"), OPTIMULT_OK);
    assert_int_equal(optimult_step(first), OPTIMULT_OK);
    assert_int_equal(optimult_save(first, scratch_path("shared.json")), OPTIMULT_OK);
    assert_int_equal(optimult_load(second, scratch_path("shared.json"), NULL), OPTIMULT_OK);
    assert_int_equal(optimult_goto(second, 0), OPTIMULT_OK);
    while (!optimult_get_figures(second).over) {
        assert_int_equal(optimult_step(first), OPTIMULT_OK);
        assert_int_equal(optimult_step(second), OPTIMULT_OK);
    }
    assert_int_equal(optimult_write(first, scratch_path("first.v")), OPTIMULT_OK);
    assert_int_equal(optimult_write(second, scratch_path("second.v")), OPTIMULT_OK);
    expect_same_files("first.v", "second.v");
    assert_int_equal(optimult_get_figures(second).depth, 2);
    assert_string_equal(optimult_get_figures(second).proof, "exhaustive");
    optimult_free(first);
    optimult_free(second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(failures_have_a_status_and_a_reason_and_lose_nothing),
        cmocka_unit_test(two_handles_share_only_a_saved_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
