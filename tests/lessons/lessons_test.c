/* The lessons that come with the program, and one of a teacher's own. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

static void take_lesson(const char *opening) {
    outcome opened = OPTIMULT("--json", "-c", opening);
    expect_status(&opened, 0);
    json_int_t pages = field_number(outcome_reply(&opened, 0), "pages");
    outcome_free(&opened);
    text script = {0};
    text_add(&script, opening);
    for (json_int_t page = 0; page < pages; page++)
        text_add(&script, "; lesson answer; lesson next");
    outcome ran = OPTIMULT("--json", "-c", text_string(&script));
    expect_status(&ran, 0);
    for (int page = 0; page < pages; page++) {
        const char *body = field_string(outcome_reply(&ran, 2 * page), "body");
        assert_true(strlen(body) > 40 && !strchr(body, '{'));
        assert_non_null(json_object_get(outcome_reply(&ran, 2 * page), "view"));
    }
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, -1), "ended")));
    outcome_free(&ran);
    array_free(&script);
}

static void every_lesson_runs_to_its_end(void **state) {
    (void)state;
    outcome ran = OPTIMULT("--json", "-c", "lesson");
    const json_t *lessons = json_object_get(outcome_reply(&ran, 0), "lessons");
    assert_true(json_array_size(lessons) >= 9);
    for (size_t i = 0; i < json_array_size(lessons); i++) {
        text command = {0};
        text_format(&command, "lesson %s", field_string(json_array_get(lessons, i), "name"));
        take_lesson(text_string(&command));
        array_free(&command);
    }
    outcome_free(&ran);
}

static outcome run_own(const char *source, const char *then) {
    text script = {0};
    text_format(&script, "step; lesson %s; %s", scratch_file("own.lesson", source), then);
    outcome ran = OPTIMULT("usqr4", "--json", "-c", text_string(&script));
    array_free(&script);
    return ran;
}

static void figures_and_answers_come_from_the_engine(void **state) {
    (void)state;
    outcome ran = run_own(
        "title: Mine\r\n---\r\ndo: load umul3x5; set ruleset dadda; step\r\n"
        "{bits} bits, {height}\r\nhigh.\r\nask: 7 times 31?\r\n"
        "answer: {eval p=7 q=31: outputs.r}\r\nbecause: {half-adders of umul8 ruleset=dadda}\r\n",
        "lesson answer 216; lesson answer 217; lesson quit; status");
    expect_status(&ran, 0);
    assert_string_equal(field_string(outcome_reply(&ran, 1), "body"), "15 bits, 3 high.");
    assert_true(json_is_false(json_object_get(outcome_reply(&ran, 2), "right")));
    assert_string_equal(field_string(outcome_reply(&ran, 3), "feedback"), "Right: 217. 7");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "design"), "usqr4");
    assert_int_equal(field_number(outcome_reply(&ran, -1), "iteration"), 1);
    outcome_free(&ran);
}

static bool is_taken(const char *given, const char *right) {
    text lesson = {0}, commands = {0};
    text_format(&lesson, "title: T\n---\ndo: load usqr2\nText.\nask: What?\nanswer: %s\n", right);
    text_format(&commands, "lesson answer %s", given);
    outcome ran = run_own(text_string(&lesson), text_string(&commands));
    expect_status(&ran, 0);
    bool is_right = json_is_true(json_object_get(outcome_reply(&ran, -1), "right"));
    outcome_free(&ran);
    array_free(&lesson, &commands);
    return is_right;
}

static void an_answer_counts_however_it_is_typed(void **state) {
    (void)state;
    static const char *const same[][2] = {{"4,119", "4119"},
                                          {"No match.", "no-match"},
                                          {"six", "6"},
                                          {"five stages", "5"},
                                          {"S1=0", "0"},
                                          {"-15", "-15"},
                                          {"same", "the same | same"}};
    static const char *const other[][2] = {{"15", "-15"}, {"4,1", "41"},    {"4 1", "41"},
                                           {"4.1", "41"}, {"sixteen", "6"}, {"4 or 5", "5"},
                                           {"not 5", "5"}};
    for (uint32_t i = 0; i < COUNT_OF(same); i++)
        assert_true(is_taken(same[i][0], same[i][1]));
    for (uint32_t i = 0; i < COUNT_OF(other); i++)
        assert_false(is_taken(other[i][0], other[i][1]));
    expect_outcome(OPTIMULT("-c", "lesson debugging; lesson answer no match"), 0,
                   "Right: no-match");
}

static void an_answer_holds_after_the_student_has_stepped(void **state) {
    (void)state;
    outcome ran = run_own(
        "title: T\n---\ndo: load umul4; set ruleset dadda; step\nask: Bits?\nanswer: {bits}\n",
        "step 2; lesson answer 16");
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, -1), "right")));
    outcome_free(&ran);
}

static void mistakes_in_a_lesson_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {"Hello\n", "own.lesson:1: a lesson begins"},
        {"title: T\n", "own.lesson:1: the lesson has no page"},
        {"title: T\ntext\n", "own.lesson:2: each page begins"},
        {"title: T\n---\nask: Why?\n", "own.lesson:3: 'ask:' and 'answer:'"},
        {"title: T\n---\ndo: load umul2\n\n# note\ndo: stepp\n", "own.lesson:6: "},
        {"title: T\n---\ndo: lesson 1\n", "own.lesson:3: a lesson cannot run"},
        {"title: T\n---\n{gates}\n", "own.lesson:3: {gates} needs a design"},
        {"title: T\n---\ndo: load umul2\n{gate}\n", "own.lesson:4: no figure 'gate'"},
        {"title: T\n---\ndo: load umul2\n{gates\n", "own.lesson:4: a '{' is never closed"},
        {"title: T\n---\ndo: load umul2\n{status: size}\n",
         "own.lesson:4: the command has no such field"},
    };
    for (uint32_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_outcome(run_own(mistakes[i][0], "status"), 2, mistakes[i][1]);
    expect_outcome(OPTIMULT("-c", "lesson sqares"), 2, "did you mean 'squares'");
    expect_outcome(OPTIMULT("-c", "lesson next"), 2, "no lesson is open");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_lesson_runs_to_its_end),
        cmocka_unit_test(figures_and_answers_come_from_the_engine),
        cmocka_unit_test(an_answer_counts_however_it_is_typed),
        cmocka_unit_test(an_answer_holds_after_the_student_has_stepped),
        cmocka_unit_test(mistakes_in_a_lesson_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
