/* Adders that the user places, through the built program. */
#include "tests/support/testing.h"

#include "engine/rules/options.h"
#include "tests/support/program.h"

#define ONE_ADDER "place fa p0q3 p2q1 p3q0; "

static void a_placed_adder_stays_to_the_end_of_phase_1_in_every_ruleset(void **state) {
    (void)state;
    failure error;
    for (const char *const *name = option_named("ruleset", &error)->words; *name; name++) {
        text script = {0};
        text_format(
            &script,
            "set ruleset %s; %s view array; run phase; view array S1; explain S1; run; verify",
            *name,
            strcmp(*name, "booth") ? "step 0; " ONE_ADDER : "step; place fa p0q3 d1p2 d0q1;");
        outcome ran = commands_on("umul4", text_string(&script));
        assert_int_equal(field_number(outcome_reply(&ran, 2), "pinned"), 1);
        assert_contains(field_string(outcome_reply(&ran, 3), "text"), "FA1*");
        assert_contains(field_string(outcome_reply(&ran, 5), "text"), "FA1*");
        assert_contains(field_string(outcome_reply(&ran, 6), "message"), "S1 is (fa-s ");
        assert_int_equal(field_number(outcome_reply(&ran, 2), "reachable_depth"),
                         field_number(outcome_reply(&ran, 4), "depth"));
        assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "exhaustive");
        outcome_free(&ran);
        array_free(&script);
    }
}

static void a_poor_choice_shows_its_price_and_unpin_takes_it_back(void **state) {
    (void)state;
    static const char ripple[] =
        "place ha p0q4 p1q3; place ha S1 p2q2; place ha S2 p3q1; place ha S3 p4q0;";
    outcome alone = commands_on("umul5", "run phase");
    json_int_t unaided = field_number(outcome_reply(&alone, 0), "depth");
    text script = {0};
    text_format(&script, "%s run phase; goto 5; unpin; unpin all; run phase", ripple);
    outcome ran = commands_on("umul5", text_string(&script));
    assert_int_equal(field_number(outcome_reply(&ran, 3), "unaided_depth"), unaided);
    assert_true(field_number(outcome_reply(&ran, 3), "reachable_depth") > unaided);
    assert_int_equal(field_number(outcome_reply(&ran, 3), "reachable_depth"),
                     field_number(outcome_reply(&ran, 4), "depth"));
    assert_int_equal(field_number(outcome_reply(&ran, 6), "pinned"), 3);
    assert_int_equal(field_number(outcome_reply(&ran, 7), "pinned"), 0);
    assert_int_equal(field_number(outcome_reply(&ran, 8), "depth"), unaided);
    outcome_free(&alone);
    outcome_free(&ran);
    array_free(&script);
    expect_said("umul4", "unpin", "nothing is pinned");
}

static void wide_compressors_are_placed_and_drawn_as_one(void **state) {
    (void)state;
    expect_said("umul5", "place 4-2 p0q4 p1q3 p2q2 p3q1 p4q0; changes",
                "CP1 in column 4: p0q4 + p1q3 + p2q2 + p3q1 + p4q0");
    expect_said("umul7",
                "place count-7-3 p0q6 p1q5 p2q4 p3q3 p4q2 p5q1 p6q0; place ha K1 p2q6; run; verify",
                "right on every input");
    expect_said("smul4", "step; view array; place ha 1 ~p3q1; run; verify", "right on every input");
    expect_said("usqr4", "place ha p1p0 p1p0; view array", "HA1*");
}

static void a_wrong_choice_is_explained_and_changes_nothing(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"place fa p0q2 p1q1 p2q1", "in column 2 and p2q1 in column 3"},
        {ONE_ADDER "place ha p0q3 p1q2", "p0q3 is already taken by FA1"},
        {"step 2; place ha p0q2 p2q0", "p0q2 is already taken by HA1"},
        {"place ha p0q1 p0q1", "p0q1 is named more often than column 1 has it"},
        {"place fa p0q1 p1q0", "takes 3 bits, not 2"},
        {"place ha p0q1 q0", "q0 is no bit of the array"},
        {"step; place ha p q", "p is no bit of the array"},
        {"place ha p0q1 p1q0 column 2", "p0q1 is no bit of column 2"},
        {"place ha p0q1 nothing", "nothing"},
        {"place and-array p0q1 p1q0", "the kinds, with their bits, are ha (2), fa (3)"},
        {"set ruleset booth; place ha p0q1 p1q0", "these rules make another array"},
        {"place", "name the bits"},
        {"run phase; place ha p0q1 p1q0", "no bits are left to add"},
        {"run; place ha p0q1 p1q0", "phase 1, which is over"},
        {"unpin some", "'unpin all'"}};
    for (uint32_t at = 0; at < COUNT_OF(mistakes); at++)
        expect_turned_down("umul4", mistakes[at][0], mistakes[at][1]);
    expect_outcome(OPTIMULT("umul4", "--plain", "-c", "place ha p0 p1"), 2, "plain mode");
}

static void an_adder_of_a_hand_written_rule_appears(void **state) {
    (void)state;
    expect_said(
        "umul4",
        "set ruleset paper; step 2; rule mine: (sum p0q3 p2q1 p3q0 ?r...) => "
        "(sum (row (fa-c p0q3 p2q1 p3q0) (fa-s p0q3 p2q1 p3q0)) ?r...);"
        "apply mine; apply row-of-rows; run phase; find (fa-s p0q3 p2q1 p3q0); goto 4; changes",
        "FA1 in column 3: p0q3 + p2q1 + p3q0");
}

static void a_stored_exploration_keeps_its_pins_and_matches(void **state) {
    (void)state;
    outcome ran = OPTIMULT("tests/data/saved/version-2-by-hand.json", "-c",
                           "history; goto 2; view array; goto 4; run; verify");
    expect_status(&ran, 0);
    assert_contains(ran.output, "place mine");
    assert_contains(ran.output, "apply sum-of-bits match 2");
    assert_contains(ran.output, "FA1*");
    assert_contains(ran.output, "right on every input");
    outcome_free(&ran);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_placed_adder_stays_to_the_end_of_phase_1_in_every_ruleset),
        cmocka_unit_test(a_poor_choice_shows_its_price_and_unpin_takes_it_back),
        cmocka_unit_test(wide_compressors_are_placed_and_drawn_as_one),
        cmocka_unit_test(a_wrong_choice_is_explained_and_changes_nothing),
        cmocka_unit_test(an_adder_of_a_hand_written_rule_appears),
        cmocka_unit_test(a_stored_exploration_keeps_its_pins_and_matches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
