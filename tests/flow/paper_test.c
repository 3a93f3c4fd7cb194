/* The paper's designs from Verilog to Verilog, and its divide-and-conquer pre-pass. */
#include "tests/support/testing.h"

#include "engine/formats/source.h"
#include "tests/support/exploring.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"

#include <glob.h>
#include <stdio.h>

static void expect_shallower_than_yosys(const char *ruleset) {
    static const struct {
        const char *name;
        json_int_t yosys_depth; /* the `star` row of tests/bench/references.tsv */
    } designs[] = {{"usqr3", 5},  {"usqr4", 11}, {"usqr5", 16}, {"usqr6", 18},
                   {"usqr8", 24}, {"umul3", 9},  {"umul4", 13}, {"umul5", 17}};
    const char *result = scratch_path("result.v");
    for (uint32_t i = 0; i < COUNT_OF(designs); i++) {
        char original[64];
        snprintf(original, sizeof original, "samples/designs/%s.v", designs[i].name);
        outcome ran = OPTIMULT(original, "--set", ruleset, "--json", "-o", result);
        expect_status(&ran, 0);
        json_t *status = outcome_reply(&ran, -1), *delays = json_object_get(status, "delay");
        assert_string_equal(field_string(status, "proof"), "exhaustive");
        failure error;
        design *shape = design_load(designs[i].name, NULL, NULL, &error);
        require_success(shape, error);
        assert_int_equal(json_array_size(delays), shape->output_count);
        for (size_t bit = 0; bit < json_array_size(delays); bit++)
            assert_in_range(json_integer_value(json_array_get(delays, bit)), 0,
                            designs[i].yosys_depth - 1);
        expect_same_in_icarus(shape, original, result);
        design_free(shape);
        outcome_free(&ran);
    }
}

static void the_full_rules_beat_yosys(void **state) {
    (void)state;
    expect_shallower_than_yosys("ruleset=full");
}

static void the_papers_rules_beat_yosys(void **state) {
    (void)state;
    expect_shallower_than_yosys("ruleset=paper");
}

static void every_sample_design_comes_out_proved(void **state) {
    (void)state;
    glob_t samples;
    require(!glob("samples/designs/*", 0, NULL, &samples));
    static const char *const rulesets[] = {"ruleset=full", "ruleset=paper", "ruleset=wallace"};
    for (size_t i = 0; i < samples.gl_pathc; i++)
        for (uint32_t rules = 0; rules < COUNT_OF(rulesets); rules++) {
            exploration *run = exploring_finish(samples.gl_pathv[i], rulesets[rules]);
            exploring_proved_depth(run);
            exploration_free(run);
        }
    globfree(&samples);
}

static void wide_products_are_divided_into_reused_blocks(void **state) {
    (void)state;
    static const struct {
        const char *design, *settings;
        uint64_t divisions, blocks;
    } cases[] = {
        {"usqr8", "ruleset=paper", 1, 3}, /* the two mixed quarters are one class */
        {"umul5x6", "ruleset=paper divide-width=4", 1, 4},
        {"umul8", "ruleset=dadda divide-width=4", 5, 16},
        {"usqr8", "ruleset=paper divide-width=none", 0, 0},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = exploring_finish(cases[i].design, cases[i].settings);
        assert_int_equal(
            exploration_total_tally(run, exploring_rule(run, "divide-and-conquer")).fired,
            cases[i].divisions);
        assert_int_equal(exploration_total_tally(run, exploring_rule(run, "reuse-block")).fired,
                         cases[i].blocks);
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

static void a_small_product_is_divided_when_asked(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "ruleset=paper");
    rule_id divide = exploring_rule(run, "divide-and-conquer");
    require_success(exploration_apply(run, divide, EVERY_REWRITE, &error), error);
    assert_int_equal(exploration_last_tally(run, divide).fired, 1);
    require_success(exploration_finish(run, &error), error);
    exploring_proved_depth(run);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_full_rules_beat_yosys),
        cmocka_unit_test(the_papers_rules_beat_yosys),
        cmocka_unit_test(every_sample_design_comes_out_proved),
        cmocka_unit_test(wide_products_are_divided_into_reused_blocks),
        cmocka_unit_test(a_small_product_is_divided_when_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
