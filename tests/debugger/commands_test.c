/* The debugger's commands as a script sees them: their JSON, their errors and their advice. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#define SWAPPED "samples/debugging/swapped.expr"
#define XOR_AND "samples/debugging/xor-and.rules"
#define COMMUTE "rule comm-xor: (^ ?a ?b) => (^ ?b ?a); "

static outcome run_plain(const char *commands) {
    return OPTIMULT("--plain", "--json", "--rules", XOR_AND, SWAPPED, "-c", commands);
}

static outcome succeeded(outcome ran) {
    expect_status(&ran, 0);
    return ran;
}

static void expect_json(const json_t *reply, const char *field, const char *wanted) {
    char *dumped = json_dumps(json_object_get(reply, field), JSON_COMPACT | JSON_ENCODE_ANY);
    assert_string_equal(dumped ? dumped : "absent", wanted);
    free(dumped);
}

static void no_match_has_its_fields(void **state) {
    (void)state;
    outcome ran = succeeded(run_plain("why xor-and; " COMMUTE "why xor-and"));
    json_t *alone = outcome_reply(&ran, 0), *helped = outcome_reply(&ran, 2);
    expect_json(alone, "rule", "\"xor-and\"");
    expect_json(alone, "verdict", "\"no-match\"");
    expect_json(alone, "enabled_by", "absent");
    assert_contains(field_string(alone, "closest"), "[[(& ?a ?b)]]");
    assert_contains(field_string(alone, "message"), "swapped");
    expect_json(helped, "enabled_by", "[\"comm-xor\"]");
    expect_json(helped, "in_steps", "1");
    outcome_free(&ran);
}

static void the_look_ahead_names_only_the_rules_that_are_needed(void **state) {
    (void)state;
    outcome ran =
        succeeded(run_plain(COMMUTE "rule idle: (& ?a ?b) => (~ (~ (& ?a ?b))); "
                                    "rule last: (& ?a (~ ?b)) => (~ (| (~ ?a) ?b)); why last; "
                                    "disable comm-xor; why xor-and"));
    expect_json(outcome_reply(&ran, 3), "enabled_by", "[\"xor-and\",\"comm-xor\"]");
    expect_json(outcome_reply(&ran, 3), "in_steps", "2");
    expect_json(outcome_reply(&ran, -1), "enabled_by", "absent");
    expect_json(outcome_reply(&ran, -1), "try", "\"enable comm-xor\"");
    outcome_free(&ran);
}

static void why_can_ask_about_one_class(void **state) {
    (void)state;
    outcome ran = succeeded(run_plain(
        COMMUTE "why comm-xor (& a b); why comm-xor 3; why comm-xor r[0]; why comm-xor (| a b)"));
    static const char *const verdicts[] = {"no-match", "will-fire", "will-fire", "no-match"};
    for (int i = 0; i < 4; i++)
        assert_string_equal(field_string(outcome_reply(&ran, i + 1), "verdict"), verdicts[i]);
    assert_contains(field_string(outcome_reply(&ran, 1), "closest"), "holds only (& a b)");
    outcome_free(&ran);
}

static void what_why_says_to_try_lifts_the_verdict(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"set ruleset paper", "compress-earliest", "disabled"},
        {"step", "half-adder-sum", "wrong-phase"},
        {"run", "and-array", "wrong-phase"},
        {"run phase; step; set match-limit 1", "sop-xor", "banned"},
        {"set ruleset paper; set node-limit 5", "and-array", "limit"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text commands = {0};
        text_format(&commands, "%s; why %s", cases[i][0], cases[i][1]);
        outcome before = succeeded(OPTIMULT("--json", "umul3", "-c", text_string(&commands)));
        assert_string_equal(field_string(outcome_reply(&before, -1), "verdict"), cases[i][2]);
        text_format(&commands, "; %s; why %s", field_string(outcome_reply(&before, -1), "try"),
                    cases[i][1]);
        outcome after = succeeded(OPTIMULT("--json", "umul3", "-c", text_string(&commands)));
        assert_string_not_equal(field_string(outcome_reply(&after, -1), "verdict"), cases[i][2]);
        outcome_free(&before);
        outcome_free(&after);
        array_free(&commands);
    }
}

static void a_dynamic_rule_gives_its_reason(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("umul8", "-c", "step; why fit-prefix-adder"), 0,
                   "The rule does not apply here because");
}

static void explain_lists_its_steps_and_opens_them(void **state) {
    (void)state;
    outcome ran = succeeded(run_plain("rule comm-and: (& ?a ?b) => (& ?b ?a); " COMMUTE "run; "
                                      "explain (^ (& b a) a) (& a (~ b)); "
                                      "explain (^ (& b a) a) (& a (~ b)) open 2.1; "
                                      "explain (& a b) (| a b)"));
    json_t *steps = json_object_get(outcome_reply(&ran, 3), "steps");
    expect_json(outcome_reply(&ran, 3), "rewrites", "3");
    expect_json(json_array_get(steps, 1), "kind", "\"operands\"");
    expect_json(json_array_get(steps, 2), "line", "\"2.1\"");
    expect_json(json_array_get(steps, 3), "from", "\"(^ a (& a b))\"");
    expect_json(json_array_get(steps, 3), "rule", "\"xor-and\"");
    json_t *opened = json_object_get(outcome_reply(&ran, 4), "steps");
    assert_int_equal(json_array_size(opened), 1);
    assert_true(json_equal(json_array_get(opened, 0), json_array_get(steps, 2)));
    expect_json(outcome_reply(&ran, 5), "equal", "false");
    outcome_free(&ran);
}

static void explain_tells_which_rules_placed_the_adders(void **state) {
    (void)state;
    outcome ran =
        succeeded(OPTIMULT("usqr3", "--set", "ruleset=paper", "-c", "run phase; explain r[4] all"));
    assert_contains(ran.output, "r[4] is (ha-s ");
    assert_contains(ran.output, "add-same @");
    assert_contains(ran.output, "place-half-adder @");
    assert_contains(ran.output, "columns 3-2: (row ");
    assert_null(strstr(ran.output, "(trunc"));
    for (const char *line = ran.output; *line; line += strcspn(line, "\n") + 1)
        assert_true(strcspn(line, "\n") <= 100);
    outcome_free(&ran);
}

static void pattern_rules_lead_those_that_produce_an_operator(void **state) {
    (void)state;
    expect_outcome(
        OPTIMULT("usqr3", "--set", "ruleset=paper", "-c", "rule mine: (^ ?a ?a) => 0; why mine"), 0,
        "Rules that produce '^': half-adder-sum");
}

static void why_says_when_another_rule_gets_there_first(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(SWAPPED, "--set", "ruleset=paper", "-c",
                            "rule copy: (^ ?a (& ?a ?b)) => (& ?a (~ ?b)); why copy"),
                   0, "will be tallied as no-ops");
    expect_outcome(OPTIMULT(SWAPPED, "-c", "explain a a"), 0, "a is on both sides");
}

static void explain_finds_terms_that_a_restart_dropped(void **state) {
    (void)state;
    expect_outcome(
        OPTIMULT(SWAPPED, "--set", "ruleset=paper", "-c", "run; explain (^ (& a b) a) (& a (~ b))"),
        0, "xor-and @1");
}

static void why_changes_no_result(void **state) {
    (void)state;
    const char *asked = scratch_path("asked.v"), *silent = scratch_path("silent.v");
    expect_outcome(OPTIMULT("umul3", "-o", silent), 0, "");
    const char *questions = "why add-same; run phase; why xor-and; step 2; why sop-xor; "
                            "explain r[3]; find (^ ?a ?b); run round; why half-adder-sum";
    expect_outcome(OPTIMULT("umul3", "-c", questions, "-o", asked), 0, "");
    char *first = file_contents(asked), *second = file_contents(silent);
    assert_string_equal(first, second);
    free(first);
    free(second);
}

static void a_changed_file_is_reloaded_in_place(void **state) {
    (void)state;
    /* The commands come through a pipe, so that the file can be edited between two of them. */
    static const char script[] =
        "echo 'a: (^ ?a ?b) => (^ ?b ?a)\nb: (& ?a ?b) => (& ?b ?a)' > live.rules; : > replies; "
        "{ echo step; while ! grep -q step replies; do sleep 0.02; done; "
        "echo 'a: (^ ?a ?a) => 0\nc: (| ?a ?a) => ?a' > live.rules; echo 'reload; status'; } | "
        "\"$0\" --plain --json --rules live.rules live.expr > replies; cat replies";
    scratch_file("live.expr", "(^ (& a b) a)");
    outcome ran = succeeded(tool_run(
        scratch_path("."), NULL, ARGUMENTS("timeout", "60", "sh", "-c", script, program_path())));
    expect_json(outcome_reply(&ran, 1), "added", "[\"c\"]");
    expect_json(outcome_reply(&ran, 1), "replaced", "[\"a\"]");
    expect_json(outcome_reply(&ran, 1), "removed", "[\"b\"]");
    expect_json(outcome_reply(&ran, 2), "iteration", "1");
    expect_json(outcome_reply(&ran, 2), "nodes", "6");
    outcome_free(&ran);
}

static void a_bound_on_delay_waits_for_a_finished_design(void **state) {
    (void)state;
    outcome ran = succeeded(OPTIMULT("--json", "usqr3", "--set", "ruleset=paper", "-c",
                                     "break delay <= 2; run; back; status; run; run"));
    assert_contains(field_string(outcome_reply(&ran, 1), "breakpoint"), "delay <= 2, at 2");
    expect_json(outcome_reply(&ran, 1), "done", "false");
    assert_int_equal(field_number(outcome_reply(&ran, 4), "steps"), 1);
    expect_json(outcome_reply(&ran, 5), "done", "true");
    outcome_free(&ran);
}

static void mistakes_are_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"why xor-adn", "did you mean 'xor-and'?"},
        {"why xor-and 99", "there is no class 99"},
        {"why xor-and (& a", "never closed"},
        {"find ?a...", "?a..."},
        {"find (& ?a ?b) => ?a", "expected a guard or the end"},
        {"explain z", "not in the e-graph"},
        {"explain a b a", "type 'explain A B'"},
        {"explain a a open 2.", "has no line '2.'"},
        {"break nodes = 3", "cannot read the bound"},
        {"break merge a", "name two terms"},
        {"break delete 4", "there is no breakpoint 4"},
        {"break when it rains", "type 'break RULE'"},
        {"disable xor-and nothing", "there is no rule 'nothing'"},
        {"rule r: (& ?a ?b) => ?c", "<rule>:1:17: ?c is unbound"},
        {"rules absent.rules", "absent.rules"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++)
        expect_outcome(run_plain(cases[i][0]), 2, cases[i][1]);
    expect_outcome(run_plain("rule r: (| ?a ?b) => (^ ?a ?b)"), 1, "?a=1 ?b=1");
}

static void plain_mode_shows_a_words_other_form(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("--plain", scratch_file("sum.expr", "(sum a b)"), "-c",
                            "rule add: (sum a b) => (row (& a b) (^ a b)); step; view rows"),
                   0, "also in the e-graph");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_match_has_its_fields),
        cmocka_unit_test(plain_mode_shows_a_words_other_form),
        cmocka_unit_test(the_look_ahead_names_only_the_rules_that_are_needed),
        cmocka_unit_test(why_can_ask_about_one_class),
        cmocka_unit_test(what_why_says_to_try_lifts_the_verdict),
        cmocka_unit_test(a_dynamic_rule_gives_its_reason),
        cmocka_unit_test(explain_lists_its_steps_and_opens_them),
        cmocka_unit_test(explain_tells_which_rules_placed_the_adders),
        cmocka_unit_test(pattern_rules_lead_those_that_produce_an_operator),
        cmocka_unit_test(why_says_when_another_rule_gets_there_first),
        cmocka_unit_test(explain_finds_terms_that_a_restart_dropped),
        cmocka_unit_test(why_changes_no_result),
        cmocka_unit_test(a_changed_file_is_reloaded_in_place),
        cmocka_unit_test(a_bound_on_delay_waits_for_a_finished_design),
        cmocka_unit_test(mistakes_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
