/* ABC and optimult read a library alike, however it is worded. */
#include "engine/logic/liberty/dialect.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

/* Runs `synth` in tiny.lib, after replacing each first string of a pair by the second. */
static outcome synth_with(const char *const *pairs) {
    char *source = file_contents("tests/data/cells/tiny.lib");
    for (; *pairs; pairs += 2) {
        assert_contains(source, pairs[0]);
        text edited = {0};
        const char *rest = source;
        for (const char *found; (found = strstr(rest, pairs[0])); rest = found + strlen(pairs[0]))
            text_format(&edited, "%.*s%s", (int)(found - rest), rest, pairs[1]);
        text_add(&edited, rest);
        free(source);
        source = text_release(&edited);
    }
    const char *path = scratch_file("edited.lib", source);
    free(source);
    return OPTIMULT("usqr3", "--liberty", path, "--json", "-c", "run; synth");
}

static outcome synth_unedited(void) {
    return synth_with((const char *const[]){NULL});
}

static void expect_same_synth(const outcome *expected, outcome ran) {
    expect_status(expected, 0);
    expect_status(&ran, 0);
    expect_same_json(outcome_reply(expected, -1), outcome_reply(&ran, -1));
    outcome_free(&ran);
}

static void a_false_dont_use_changes_nothing(void **state) {
    (void)state;
    static const char *const wordings[] = {
        "dont_use : false; area :",   "dont_use:\"false\";area :",
        "dont_use\t: FALSE ; area :", "dont_use : \"False\" /* kept */ ;\n area :",
        "dont_use : false\n area :",
    };
    outcome plain = synth_unedited();
    for (uint32_t index = 0; index < COUNT_OF(wordings); index++)
        expect_same_synth(&plain, synth_with(ARGUMENTS("area :", wordings[index])));
    outcome_free(&plain);
}

static void a_true_dont_use_is_as_if_the_cell_were_absent(void **state) {
    (void)state;
    static const char *const wordings[][2] = {
        {"(NOR2) { dont_use : true;", "(INV) { dont_use : true;"},
        {"(NOR2) { dont_use:\"TRUE\" ;", "(INV) { dont_use:\"TRUE\" ;"},
    };
    outcome plain = synth_unedited(), absent = synth_with(ARGUMENTS("cell (NOR2)", "other (NOR2)"));
    assert_false(json_equal(outcome_reply(&plain, -1), outcome_reply(&absent, -1)));
    for (uint32_t index = 0; index < COUNT_OF(wordings); index++) {
        expect_same_synth(&absent, synth_with(ARGUMENTS("(NOR2) {", wordings[index][0])));
        expect_outcome(synth_with(ARGUMENTS("(INV) {", wordings[index][1])), 2,
                       "no usable inverter");
    }
    outcome_free(&plain);
    outcome_free(&absent);
}

/* The third load of tiny.lib lies on the line through the other two. */
static void two_loads_map_as_three_on_a_line(void **state) {
    (void)state;
    outcome plain = synth_unedited();
    expect_same_synth(&plain,
                      synth_with(ARGUMENTS(", 0.019\"", "\"", ", 0.07\"", "\"", ", 0.08\"", "\"",
                                           ", 0.09\"", "\"", ", 0.07, 0.1\"", ", 0.07\"")));
    outcome_free(&plain);
}

static void a_load_on_the_first_axis_gains_a_row(void **state) {
    (void)state;
    static const char source[] =
        "library (a) { lu_table_template (t) { variable_1 : total_output_net_capacitance;\n"
        " index_1 (1, 2); index_2 (\"5, 6\"); }\n"
        " cell_fall (t) { values ( \\\n \"1, 2\", \\\n \"3, 5\" \\\n ); }\n"
        " cell_rise (other) { values (\"1, 2\"); } }";
    liberty_tree tree = {0};
    failure error;
    require_success(liberty_parse("a.lib", source, &tree, &error), error);
    text reworded = {0};
    dialect_for_abc(&reworded, source, tree.items, &(string_list){0});
    assert_string_equal(
        text_string(&reworded),
        "library (a) { lu_table_template (t) { variable_1 : total_output_net_capacitance;\n"
        " index_1 (\"1, 2, 3\"); index_2 (\"5, 6\"); }\n"
        " cell_fall (t) { values (\"1, 2\", \"3, 5\", \"5, 8\"); }\n"
        " cell_rise (other) { values (\"1, 2\"); } }");
    array_free(&reworded);
    array_free(&tree);
}

static void a_refusal_quotes_the_real_complaint(void **state) {
    (void)state;
    outcome ran = synth_with(ARGUMENTS("related_pin", "unrelated"));
    expect_status(&ran, 2);
    assert_contains(ran.errors, ": Error: Library delay info is not available.\nCheck that");
    outcome_free(&ran);
    expect_outcome(synth_with(ARGUMENTS("variable_2", "unknown")), 2, "Template cannot be found");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_false_dont_use_changes_nothing),
        cmocka_unit_test(a_true_dont_use_is_as_if_the_cell_were_absent),
        cmocka_unit_test(two_loads_map_as_three_on_a_line),
        cmocka_unit_test(a_load_on_the_first_axis_gains_a_row),
        cmocka_unit_test(a_refusal_quotes_the_real_complaint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
