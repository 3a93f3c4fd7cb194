/* Seeing a step's rewrites and choosing one, through the built program. */
#include "tests/support/testing.h"

#include "engine/base/strings.h"
#include "tests/support/program.h"

#define GATES_BEGIN "set ruleset paper; run phase; "

static json_t *list_in(const outcome *ran, int index, const char *name) {
    json_t *list = json_object_get(outcome_reply(ran, index), name);
    require(json_is_array(list));
    return list;
}

static bool is_used(const json_t *rewrite) {
    return json_is_true(json_object_get(rewrite, "used"));
}

static void changes_shows_each_rewrite_before_and_after(void **state) {
    (void)state;
    outcome ran =
        commands_on("umul3", "set ruleset paper; step 3; apply place-half-adder; changes");
    json_t *rewrites = list_in(&ran, -1, "rewrites");
    assert_int_equal(json_array_size(rewrites), field_number(outcome_reply(&ran, -2), "fired"));
    assert_string_equal(field_string(json_array_get(rewrites, 0), "rule"), "place-half-adder");
    assert_contains(field_string(outcome_reply(&ran, -1), "text"), "(+ p0q1 p1q0)");
    assert_contains(ran.output, "\"before\": \"(+ p0q1 p1q0)\"");
    assert_contains(ran.output, "\"after\": \"(row (ha-c p0q1 p1q0) (ha-s p0q1 p1q0))\"");
    outcome_free(&ran);
    expect_said("umul3", "changes", "Nothing has been rewritten yet");
    expect_said("umul4", "step 2; changes", "HA1 in column 2: p0q2 + p1q1");
    expect_said("umul4", "step 2; view overview", "compress-earliest");
    expect_turned_down("umul4", "step; changes no-such", "there is no rule");
}

static void rewrites_are_grouped_by_rule_with_the_used_ones_first(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", GATES_BEGIN "step 2; changes all");
    json_t *rewrites = list_in(&ran, -1, "rewrites"), *seen = json_object();
    assert_int_equal(json_array_size(rewrites), field_number(outcome_reply(&ran, -1), "count"));
    assert_true(is_used(json_array_get(rewrites, 0)));
    bool has_unused_rule = false;
    for (size_t at = 1; at < json_array_size(rewrites); at++) {
        json_t *last = json_array_get(rewrites, at - 1), *next = json_array_get(rewrites, at);
        bool is_same_rule = !strcmp(field_string(last, "rule"), field_string(next, "rule"));
        assert_false(is_used(next) && (is_same_rule ? !is_used(last) : has_unused_rule));
        has_unused_rule |= !is_same_rule && !is_used(next);
        assert_null(json_object_get(seen, field_string(next, "rule")));
        if (!is_same_rule)
            json_object_set_new(seen, field_string(last, "rule"), json_true());
    }
    assert_true(has_unused_rule);
    assert_contains(field_string(outcome_reply(&ran, -1), "text"),
                    "went from 2 to 1 by xor-and at");
    json_decref(seen);
    outcome_free(&ran);
}

static void changes_is_the_same_after_travel_and_needs_no_provenance(void **state) {
    (void)state;
    outcome ran =
        commands_on("usqr3", GATES_BEGIN "step 2; changes; run; goto 20; step 2; goto 20; changes");
    outcome straight = commands_on("usqr3", "set ruleset paper; step 20; changes");
    expect_same_json(list_in(&ran, -1, "rewrites"), list_in(&straight, -1, "rewrites"));
    outcome_free(&ran);
    outcome_free(&straight);
    ran = OPTIMULT("--plain", "--rules", "tests/data/saturation/ac10.rules",
                   "tests/data/saturation/ac10.expr", "--json", "-c", "step 4; changes");
    expect_status(&ran, 0);
    assert_in_range(json_array_size(list_in(&ran, -1, "rewrites")), 100, 200);
    assert_true(field_number(outcome_reply(&ran, -1), "count") > 1000);
    assert_contains(field_string(outcome_reply(&ran, -1), "text"), "all' lists them");
    outcome_free(&ran);
}

/* `busy` fires most, and makes the most nodes that the design uses, but gains no time. */
static void the_sentence_names_the_rule_behind_the_gain(void **state) {
    (void)state;
    scratch_file("chain.expr", "(& a (& b (& c d)))\n(~ (~ (| a b)))\n(~ (~ (| b c)))\n"
                               "(~ (~ (| c d)))\n(~ (~ (| a d)))\n(~ (~ (| b d)))\n");
    expect_said("chain.expr",
                "disable all; rule busy: (~ (~ ?x)) => ?x;"
                "rule balance: (& ?a (& ?b (& ?c ?d))) => (& (& ?a ?b) (& ?c ?d)); step",
                "balance fired");
    outcome ran = IN_SCRATCH("usqr3", "-c", GATES_BEGIN "step 2; step; changes");
    assert_null(strstr(ran.output, "assoc-and fired"));
    assert_contains(ran.output, "r[4] went from 4 to 3 by and-same at");
    outcome_free(&ran);
}

/* The rule that a sentence names gives the gain alone, or the step loses it without that rule. */
static void a_named_rule_stands_the_test_of_leaving_it_out(void **state) {
    (void)state;
    static const char *const designs[] = {"umul4", "smul4", "usqr5", "umul3"};
    uint32_t named = 0;
    for (uint32_t trial = 0; trial < 4 * COUNT_OF(designs); trial++) {
        text script = {0}, test = {0};
        text_format(&script, "run phase; step %u;", 1 + trial % 4);
        text_format(&test, "%s step", text_string(&script));
        outcome told = IN_SCRATCH(designs[trial / 4], "-c", text_string(&test));
        const char *gain = strstr(strrchr(told.output, ':'), "; r["), *fired = gain;
        while (gain && fired > told.output && strncmp(fired, " fired ", strlen(" fired ")) != 0 &&
               *fired != '\n')
            fired--;
        if (gain && *fired == ' ' && trial % 4) {
            const char *name = fired;
            while (!strchr(" \n", name[-1]))
                name--;
            size_t bit = strtoul(gain + strlen("; r["), NULL, 10);
            test.count = 0;
            text_format(&test, "%s step; back; apply %.*s; back; disable %.*s; step",
                        text_string(&script), (int)(fired - name), name, (int)(fired - name), name);
            outcome ran = commands_on(designs[trial / 4], text_string(&test));
            json_int_t depths[4];
            static const int replies[] = {1, 2, 4, 7};
            for (uint32_t at = 0; at < COUNT_OF(replies); at++)
                depths[at] =
                    json_integer_value(json_array_get(list_in(&ran, replies[at], "delay"), bit));
            named += depths[1] < depths[0];
            if (depths[1] < depths[0] && depths[2] > depths[1] && depths[3] <= depths[1])
                fail_test("%s", told.output);
            outcome_free(&ran);
        }
        outcome_free(&told);
        array_free(&script, &test);
    }
    assert_true(named > 1);
}

static void names_stay_apart_from_ports_and_from_each_other(void **state) {
    (void)state;
    scratch_file("clash.v", "module clash(input [2:0] S, a, b, output [5:0] x, y);\n"
                            "assign x = a * b; assign y = a * S; endmodule\n");
    expect_said("clash.v", "step; place a0b1 a1b0; view array; class S1_2", "(ha-s ");
    expect_said("clash.v", "set ruleset booth; step; view array; class d0a1; class d0a1_2",
                "is d0a1_2");
    expect_said("umul4", "step 3; class FA4; find r[0]; explain p", "p is (row ");
    expect_turned_down("umul4", "class p3q3", "'step' first");
    scratch_file("screen.rules", "mine: (& S1 ?a) => (& ?a S1)\n");
    expect_turned_down("umul4", "step 2; class S1; rules screen.rules", "no input bit 'S1'");
}

static void a_breakpoint_says_where_it_fired(void **state) {
    (void)state;
    expect_said("umul3", "set ruleset paper; break place-half-adder; run", "(+ p0q1 p1q0)");
}

static void matches_are_distinct_and_as_many_as_fire(void **state) {
    (void)state;
    static const char *const rules[] = {"half-adder-sum", "half-adder-carry", "mine"};
    for (uint32_t at = 0; at < COUNT_OF(rules); at++) {
        text script = {0};
        text_format(&script,
                    GATES_BEGIN
                    "rule mine: (& ?x ?y) => (~ (| (~ ?x) (~ ?y))); matches %s; apply %s",
                    rules[at], rules[at]);
        outcome ran = commands_on("umul3", text_string(&script));
        json_t *matches = list_in(&ran, -2, "matches");
        assert_true(json_array_size(matches) > 2);
        assert_int_equal(json_array_size(matches), field_number(outcome_reply(&ran, -1), "fired"));
        for (size_t index = 0; index < json_array_size(matches); index++)
            assert_int_equal(field_number(json_array_get(matches, index), "number"), index + 1);
        outcome_free(&ran);
        array_free(&script);
    }
}

static void one_match_does_what_its_preview_said(void **state) {
    (void)state;
    outcome listed = commands_on("usqr3", GATES_BEGIN "step; matches assoc-and");
    json_t *matches = list_in(&listed, -1, "matches");
    assert_true(json_array_size(matches) > 2);
    for (size_t index = 0; index < json_array_size(matches); index++) {
        json_t *preview = json_array_get(matches, index);
        text script = {0};
        text_format(&script, GATES_BEGIN "step; apply assoc-and match %zu; changes", index + 1);
        outcome ran = commands_on("usqr3", text_string(&script));
        json_t *applied = outcome_reply(&ran, -2), *rewrites = list_in(&ran, -1, "rewrites");
        assert_int_equal(field_number(applied, "fired"), 1);
        assert_int_equal(field_number(applied, "depth"), field_number(preview, "depth"));
        assert_int_equal(field_number(applied, "gates"), field_number(preview, "gates"));
        assert_int_equal(json_array_size(rewrites), 1);
        assert_true(field_number(json_array_get(rewrites, 0), "class") <=
                    field_number(preview, "class"));
        outcome_free(&ran);
        array_free(&script);
    }
    outcome_free(&listed);
}

static void single_matches_do_not_use_up_the_round(void **state) {
    (void)state;
    outcome ran = commands_on(
        "usqr3", GATES_BEGIN "set iteration-limit 2; step; apply assoc-and match 1;"
                             "apply assoc-and match 1; save choices.json; load choices.json; step");
    assert_true(json_is_null(json_object_get(outcome_reply(&ran, -2), "stop")));
    assert_int_equal(field_number(outcome_reply(&ran, -1), "round"), 1);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "stop"), "iteration-limit");
    outcome_free(&ran);
}

static void a_rule_is_applied_at_one_class(void **state) {
    (void)state;
    outcome ran = commands_on(
        "umul3", "set ruleset paper; step 3; matches place-half-adder;"
                 "apply place-half-adder (+ p0q1 p1q0); matches place-half-adder; history");
    assert_int_equal(field_number(outcome_reply(&ran, 3), "fired"), 1);
    assert_int_equal(json_array_size(list_in(&ran, 4, "matches")) + 1,
                     json_array_size(list_in(&ran, 2, "matches")));
    outcome_free(&ran);
    expect_said("umul3", "step; apply and-array; matches", "matches RULE");
    expect_said("umul3", "set ruleset paper; step 3; apply place-half-adder match 2; history",
                "apply place-half-adder match 2");
    expect_turned_down("umul3", "set ruleset paper; step 3; apply place-half-adder match 99", "99");
    expect_turned_down("umul3", "apply and-array match", "'apply RULE match N'");
    expect_turned_down("umul3", "apply and-array match 0", "a match's number");
    expect_turned_down("umul3", "apply and-array 999", "there is no class 999");
}

/* Each word of the array view that looks like a dot's name. */
static void add_class_commands(text *script, const char *shown) {
    char *words = duplicate_string(shown), *rest = NULL;
    for (char *word = strtok_r(words, " \n", &rest); word; word = strtok_r(NULL, " \n", &rest)) {
        char *arrival = strchr(word, '@');
        if (arrival && arrival > word && *word != '1')
            text_format(script, "class '%.*s'; ", (int)(arrival - word), word);
    }
    free(words);
}

static void commands_take_every_name_of_the_array_view(void **state) {
    (void)state;
    static const char *const starts[][2] = {{"umul4", "step 3; "},
                                            {"smul4", "step 2; "},
                                            {"usqr5", "set ruleset dadda; step 3; "},
                                            {"umul4", "set ruleset booth; step 2; "}};
    for (uint32_t at = 0; at < COUNT_OF(starts); at++) {
        text script = {0};
        text_format(&script, "%sview array", starts[at][1]);
        outcome shown = commands_on(starts[at][0], text_string(&script));
        script.count -= (uint32_t)strlen("view array");
        add_class_commands(&script, field_string(outcome_reply(&shown, -1), "text"));
        outcome ran = commands_on(starts[at][0], text_string(&script));
        assert_true(json_array_size(ran.replies) > 10);
        outcome_free(&shown);
        outcome_free(&ran);
        array_free(&script);
    }
}

static void names_of_one_bit_give_one_class(void **state) {
    (void)state;
    static const char *const groups[][2] = {
        {"step 5", "class S1; class HA1.sum; class (ha-s p0q1 p1q0); class (ha-s (& p0 q1) q0p1)"},
        {"run phase; step 2", "class S1; class HA1.sum; class r[1]; class (^ p0q1 p1q0)"},
        {"step 0",
         "class r; class (trunc 8 (* p q)); class r[3]; class (trunc 8 (* (row p3 p2 p1 p0) q))"}};
    for (uint32_t at = 0; at < COUNT_OF(groups); at++) {
        text script = {0};
        text_format(&script, "set ruleset paper; %s; %s", groups[at][0], groups[at][1]);
        outcome ran = commands_on("umul4", text_string(&script));
        for (int back = 2; back <= 4; back++)
            assert_int_equal(field_number(outcome_reply(&ran, -back), "class"),
                             field_number(outcome_reply(&ran, -1), "class"));
        outcome_free(&ran);
        array_free(&script);
    }
    expect_said("umul4", "find (* p q)", "1 match");
    expect_said("umul4", "step 3; view array S1; why and-array S1; explain C1; dot s.dot S1",
                "C1 is");
    expect_said("umul4", "run; class t1; explain t2", "t2 is");
    expect_said("umul4", "set ruleset paper; step 5; view classes", "S1 = (ha-s p0q1 p1q0)");
}

static void an_explanation_keeps_to_its_bit_and_defines_its_names(void **state) {
    (void)state;
    outcome ran = commands_on(
        "umul3", "set ruleset paper; run; explain r[1]; explain r[4]; explain r[4] open 1.2");
    assert_true(field_number(outcome_reply(&ran, 2), "rewrites") < 10);
    assert_null(strstr(field_string(outcome_reply(&ran, 2), "message"), "S2"));
    for (int index = 2; index <= 4; index++) {
        const char *message = field_string(outcome_reply(&ran, index), "message");
        for (const char *at = message; (at = strpbrk(at, "$SC")); at++) {
            text definition = {0};
            text_format(&definition, " %.*s = ", (int)strspn(at + 1, "0123456789") + 1, at);
            if (definition.count > strlen(" S = "))
                assert_contains(message, text_string(&definition));
            array_free(&definition);
        }
    }
    const char *opened = strstr(field_string(outcome_reply(&ran, 4), "message"), "1.2  ");
    require(opened);
    const char *cut = strstr(opened, "...");
    assert_true(!cut || cut > strchr(opened, '\n'));
    outcome_free(&ran);
}

static void there_is_one_best_design(void **state) {
    (void)state;
    scratch_file("and.expr", "(& a b)\n");
    outcome ran =
        commands_on("and.expr", "disable all; rule dm: (& ?x ?y) => (~ (| (~ ?x) (~ ?y)));"
                                "step; class r[0]; dot one.dot; run; class r[0]");
    for (int index = 3; index <= 6; index += 3) {
        json_t *nodes = list_in(&ran, index, "nodes");
        assert_int_equal(json_array_size(nodes), 2);
        for (size_t at = 0; at < 2; at++)
            assert_int_equal(json_is_true(json_object_get(json_array_get(nodes, at), "best")),
                             !strcmp(field_string(json_array_get(nodes, at), "op"), "&"));
    }
    char *picture = file_contents(scratch_path("one.dot"));
    assert_contains(picture, "&amp;>, color=");
    assert_null(strstr(picture, "~>, color="));
    free(picture);
    outcome_free(&ran);
}

static void why_tells_of_reverses_commutativity_and_growth(void **state) {
    (void)state;
    scratch_file("or.expr", "(~ (| (~ a) (~ b)))\n");
    expect_said("or.expr", "rule dm: (& ?x ?y) => (~ (| (~ ?x) (~ ?y))); why dm",
                "Its reverse would match");
    expect_said("or.expr", "rule swap: (| ?x ?y) => (| ?y ?x); why swap",
                "Commutativity is built in");
    outcome ran = OPTIMULT("--plain", "--rules", "tests/data/saturation/ac10.rules",
                           "tests/data/saturation/ac10.expr", "--set", "iteration-limit=3", "-c",
                           "run; why assoc-and");
    expect_status(&ran, 0);
    assert_contains(ran.output, "a higher limit would soon be reached too");
    assert_null(strstr(ran.output, "Try: set iteration-limit"));
    outcome_free(&ran);
    expect_said("umul3", "set ruleset paper; step 5; why row-add", "gives  (row ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changes_shows_each_rewrite_before_and_after),
        cmocka_unit_test(rewrites_are_grouped_by_rule_with_the_used_ones_first),
        cmocka_unit_test(changes_is_the_same_after_travel_and_needs_no_provenance),
        cmocka_unit_test(the_sentence_names_the_rule_behind_the_gain),
        cmocka_unit_test(a_named_rule_stands_the_test_of_leaving_it_out),
        cmocka_unit_test(names_stay_apart_from_ports_and_from_each_other),
        cmocka_unit_test(a_breakpoint_says_where_it_fired),
        cmocka_unit_test(matches_are_distinct_and_as_many_as_fire),
        cmocka_unit_test(one_match_does_what_its_preview_said),
        cmocka_unit_test(single_matches_do_not_use_up_the_round),
        cmocka_unit_test(a_rule_is_applied_at_one_class),
        cmocka_unit_test(commands_take_every_name_of_the_array_view),
        cmocka_unit_test(names_of_one_bit_give_one_class),
        cmocka_unit_test(an_explanation_keeps_to_its_bit_and_defines_its_names),
        cmocka_unit_test(there_is_one_best_design),
        cmocka_unit_test(why_tells_of_reverses_commutativity_and_growth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
