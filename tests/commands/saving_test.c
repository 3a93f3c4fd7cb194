/* Saving and resuming, through the built program. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <unistd.h>

/* Saved by release 1.0.0, and never to be made again. */
static const char version_1[] = "tests/data/saved/version-1.json";

static void run_quietly(const char *design_name, const char *commands) {
    outcome ran = commands_on(design_name, commands);
    outcome_free(&ran);
}

static void finishing_gives_the_same_verilog_from_any_iteration(void **state) {
    (void)state;
    outcome whole = commands_on("usqr4", "run; write whole.v; status");
    json_int_t last = field_number(outcome_reply(&whole, 0), "iteration");
    for (json_int_t part = 0; part <= 4; part++) {
        text script = {0};
        text_format(&script, "step %lld; save part.json", last * part / 4);
        run_quietly("usqr4", text_string(&script));
        outcome resumed = commands_on("part.json", "run; write resumed.v; status");
        expect_same_files("whole.v", "resumed.v");
        expect_same_json(outcome_reply(&whole, -1), outcome_reply(&resumed, -1));
        outcome_free(&resumed);
        array_free(&script);
    }
    outcome_free(&whole);
}

static void a_resumed_exploration_answers_as_the_original_does(void **state) {
    (void)state;
    static const char questions[] = "status; set; rules; front; view rules; class r[4]; why mine; "
                                    "explain (& p1 p1) p1; back; class r[4]; goto 1; view classes";
    text script = {0};
    text_format(
        &script,
        "set ruleset paper; set arrival p1=2; rule mine: (& ?a (~ ?b)) => (~ (| ?b (~ ?a)));"
        "step 2; set match-limit 40; rule mine: (& ?a ?a) => (| ?a ?a); disable sop-xor;"
        "run phase; step 2; apply mine; step; back; save all.json; %s",
        questions);
    outcome original = commands_on("usqr3", text_string(&script));
    outcome resumed = commands_on("all.json", questions);
    for (int index = 1; index <= (int)json_array_size(resumed.replies); index++)
        expect_same_json(outcome_reply(&original, -index), outcome_reply(&resumed, -index));
    run_quietly("all.json", "save again.json");
    expect_same_files("all.json", "again.json");
    outcome_free(&original);
    outcome_free(&resumed);
    array_free(&script);
}

static void plain_mode_resumes_as_plain(void **state) {
    (void)state;
    text script = {0};
    text_format(&script, "step 2; save '%s'; step", scratch_path("plain.json"));
    outcome original =
        OPTIMULT("--plain", "--rules", "tests/data/saturation/mul3.rules",
                 "tests/data/saturation/mul3.expr", "--json", "-c", text_string(&script));
    outcome resumed = commands_on("plain.json", "step");
    expect_same_json(outcome_reply(&original, 2), outcome_reply(&resumed, 0));
    outcome_free(&original);
    outcome_free(&resumed);
    array_free(&script);
}

static void only_save_replaces_the_resumed_file(void **state) {
    (void)state;
    run_quietly("usqr3", "save own.json");
    run_quietly("own.json", "step; save own.json");
    const char *path = scratch_path("own.json");
    expect_outcome(OPTIMULT(path, "-o", path), 2, "overwrite an input");
    expect_outcome(OPTIMULT(path, "--set", "threads=2", "-c", "status; set threads"), 0,
                   "threads is 2");
    expect_outcome(OPTIMULT(path, "-c", "status"), 0, "iteration 1");
    expect_outcome(OPTIMULT(path, "-c", "save /dev/null"), 2, ".json");
}

static void opening_a_file_cannot_make_steps_write_files(void **state) {
    (void)state;
    run_quietly("usqr3", "set dot-snapshots trap; save trap.json");
    run_quietly("trap.json", "step");
    assert_int_not_equal(access(scratch_path("trap-0001.dot"), F_OK), 0);
}

static void format_version_1_still_opens(void **state) {
    (void)state;
    outcome ran = OPTIMULT(version_1, "--json", "-c", "status; rules", "-o", scratch_path("old.v"));
    expect_status(&ran, 0);
    assert_string_equal(field_string(outcome_reply(&ran, 0), "design"), "usqr3");
    assert_int_equal(field_number(outcome_reply(&ran, 0), "phase"), 2);
    assert_contains(ran.output, "my-absorb");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "exhaustive");
    outcome_free(&ran);
}

/* Writes the fixture with one piece of its text replaced. */
static const char *edited(const char *old, const char *new, bool keeps_checksum) {
    char *contents = file_contents(version_1), *place = strstr(contents, old);
    require(place);
    if (!keeps_checksum)
        strstr(contents, "\"checksum\"")[1] = '_';
    text changed = {0};
    text_format(&changed, "%.*s%s%s", (int)(place - contents), contents, new, place + strlen(old));
    const char *path = scratch_file("edited.json", text_string(&changed));
    array_free(&changed);
    free(contents);
    return path;
}

static void rules_and_options_may_come_and_go(void **state) {
    (void)state;
    static const char *const edits[][2] = {{"\"de-morgan-and\"", "\"a-rule-of-the-past\""},
                                           {"\"undo-memory\"", "\"an-option-of-the-past\""}};
    for (uint32_t index = 0; index < COUNT_OF(edits); index++)
        expect_outcome(OPTIMULT(edited(edits[index][0], edits[index][1], false), "-c",
                                "rules; view rules; class r[4]; run; verify"),
                       0, "exhaustive");
}

static void a_damaged_or_newer_file_is_refused(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(edited("\"version\": 1", "\"version\": 3", true)), 2, "newer optimult");
    expect_outcome(OPTIMULT(edited("\"usqr3\"", "\"usqr4\"", true)), 2,
                   "changed since it was saved");
    static const char *const faults[][3] = {
        {"\"version\": 1", "\"version\": \"1\"", "\"version\""},
        {"\"input 2\"", "\"input 3\"", "is malformed"},
        {"\"input 2\"", "\"& 0 999\"", "is malformed"},
        {"\"input 2\"", "\"~\"", "is malformed"},
        {"\"msb\":2", "\"msb\":2000000000", "port \"p\""},
        {"\"msb\":5", "\"msb\":6", "cover the outputs"},
        {"\"present\": ", "\"present\": 99", "\"present\""},
        {"\"regime\":0", "\"regime\":77", "\"regime\""},
        {"\"round_iteration\":2", "\"round_iteration\":3", "does not fit its history"},
        {"\"ruleset\":\"paper\"", "\"ruleset\":\"pepper\"", "pepper"},
        {"=> ?a\"", "=> ?b\"", "my-absorb does not load"},
        {"\"roots\": [", "\"roots\": [0,", "does not fit its design"},
    };
    for (uint32_t index = 0; index < COUNT_OF(faults); index++)
        expect_outcome(OPTIMULT(edited(faults[index][0], faults[index][1], false)), 2,
                       faults[index][2]);

    char *contents = file_contents(version_1);
    contents[strlen(contents) / 2] = '\0';
    expect_outcome(OPTIMULT(scratch_file("cut.json", contents)), 2, "damaged");
    free(contents);
    expect_outcome(OPTIMULT(scratch_file("empty.json", "")), 2, "empty.json:1: ");
    expect_outcome(OPTIMULT(scratch_file("other.json", "{\"nodes\": {}}")), 2, "not a saved");
}

static void a_reformatted_file_opens(void **state) {
    (void)state;
    json_t *file = json_load_file(version_1, 0, NULL);
    char *spaced = json_dumps(file, JSON_INDENT(2) | JSON_SORT_KEYS);
    text marked = {0};
    text_format(&marked, "\xef\xbb\xbf%s\r\n", spaced);
    expect_outcome(OPTIMULT(scratch_file("SPACED.JSON", text_string(&marked)), "-c", "status"), 0,
                   "usqr3");
    array_free(&marked);
    free(spaced);
    json_decref(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finishing_gives_the_same_verilog_from_any_iteration),
        cmocka_unit_test(a_resumed_exploration_answers_as_the_original_does),
        cmocka_unit_test(plain_mode_resumes_as_plain),
        cmocka_unit_test(only_save_replaces_the_resumed_file),
        cmocka_unit_test(opening_a_file_cannot_make_steps_write_files),
        cmocka_unit_test(format_version_1_still_opens),
        cmocka_unit_test(rules_and_options_may_come_and_go),
        cmocka_unit_test(a_damaged_or_newer_file_is_refused),
        cmocka_unit_test(a_reformatted_file_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
