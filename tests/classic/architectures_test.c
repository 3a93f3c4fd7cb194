/* The classic architectures against their textbook counts. */
#include "tests/support/testing.h"

#include "engine/services/comparison/census.h"
#include "tests/support/exploring.h"
#include "tests/support/program.h"

static void trees_have_their_known_counts(void **state) {
    (void)state;
    static const struct {
        const char *design, *settings;
        tree_census wanted;
    } cases[] = {
        /* Dadda: n*n - 4n + 3 full and n - 1 half adders. */
        {"umul4", "ruleset=dadda", {2, 3, 3}},
        {"umul8", "ruleset=dadda", {4, 35, 7}},
        {"umul8", "ruleset=dadda adder=ripple", {4, 35, 7}},
        {"umul16", "ruleset=dadda", {6, 195, 15}},
        {"umul8", "ruleset=wallace", {4, 38, 15}},
        /* Each of n - 2 stages has n - 2 full adders. */
        {"umul8", "ruleset=left-to-right", {6, 36, 6}},
        {"umul16", "ruleset=left-to-right adder=ripple", {14, 196, 14}},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = exploring_finish(cases[i].design, cases[i].settings);
        tree_census found = tree_census_of(run);
        assert_int_equal(found.stages, cases[i].wanted.stages);
        assert_int_equal(found.full_adders, cases[i].wanted.full_adders);
        assert_int_equal(found.half_adders, cases[i].wanted.half_adders);
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

static json_int_t figure_for(const json_t *entries, const char *ruleset, const char *adder,
                             const char *field) {
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        if (!strcmp(field_string(entry, "ruleset"), ruleset) &&
            !strcmp(field_string(entry, "adder"), adder))
            return field_number(entry, field);
    }
    fail_test("no entry for %s with %s", ruleset, adder);
}

static void compare_ranks_them_as_textbooks_do(void **state) {
    (void)state;
    outcome ran = OPTIMULT("umul8", "--json", "-c", "compare; status");
    expect_status(&ran, 0);
    const json_t *entries = json_object_get(outcome_reply(&ran, 0), "architectures");
    assert_int_equal(json_array_size(entries), 1 + 6 * 4);
    assert_int_equal(field_number(outcome_reply(&ran, 1), "iteration"), 0);
    /* 64 ANDs, 48 full adders and 8 half adders. */
    assert_int_equal(figure_for(entries, "ripple-array", "ripple", "gates"), 64 + 48 * 5 + 8 * 2);
    assert_int_equal(figure_for(entries, "ripple-array", "ripple", "stages"), 6);
    assert_int_equal(figure_for(entries, "tree-4-2", "ripple", "stages"), 2);
    assert_int_equal(figure_for(entries, "booth", "ripple", "stages"), 3);
    assert_true(figure_for(entries, "left-to-right", "ripple", "depth") <
                figure_for(entries, "ripple-array", "kogge-stone", "depth"));
    static const char *const by_area[] = {"ripple", "brent-kung", "sklansky", "kogge-stone"};
    for (uint32_t i = 1; i < COUNT_OF(by_area); i++) {
        assert_true(figure_for(entries, "dadda", by_area[i - 1], "gates") <
                    figure_for(entries, "dadda", by_area[i], "gates"));
        assert_true(figure_for(entries, "dadda", by_area[i - 1], "depth") >=
                    figure_for(entries, "dadda", by_area[i], "depth"));
    }
    assert_true(figure_for(entries, "full", "auto", "depth") <
                figure_for(entries, "dadda", "kogge-stone", "depth"));
    outcome_free(&ran);
}

static void every_architecture_is_right_on_every_kind_of_design(void **state) {
    (void)state;
    static const char *const designs[] = {"umul1", "umul2x7", "smul5", "usqr6",
                                          "ssqr5", "mac4",    "umul13"};
    failure error;
    const char *const *rulesets = option_named("ruleset", &error)->words;
    const char *const *adders = option_named("adder", &error)->words;
    for (uint32_t i = 0; i < COUNT_OF(designs); i++)
        for (uint32_t ruleset = RULESET_RIPPLE_ARRAY; ruleset < RULESET_COUNT; ruleset++)
            for (uint32_t adder = ADDER_RIPPLE; adder < ADDER_COUNT; adder++) {
                text settings = {0};
                text_format(&settings, "ruleset=%s adder=%s", rulesets[ruleset], adders[adder]);
                exploration *run = exploring_finish(designs[i], text_string(&settings));
                exploring_proved_depth(run);
                exploration_free(run);
                array_free(&settings);
            }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trees_have_their_known_counts),
        cmocka_unit_test(compare_ranks_them_as_textbooks_do),
        cmocka_unit_test(every_architecture_is_right_on_every_kind_of_design),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
