/* Steps, travels and looks round on the real screen. */
#include "tests/support/testing.h"
#include "tests/support/tmux.h"

static void quit(void) {
    PRESS("q");
    expect_exit(0);
}

/* Nothing but the key `s` is used, and the result is the batch run's. */
static void steps_usqr3_to_the_end(void **state) {
    (void)state;
    outcome batch = OPTIMULT("usqr3", "--json", "-o", scratch_path("batch.v"));
    json_int_t steps = field_number(outcome_reply(&batch, -1), "iteration");
    outcome_free(&batch);
    tmux_start(100, 30, "", "usqr3");
    expect_shown("Press s to run the rules once");
    for (json_int_t step = 1; step <= steps; step++) {
        text status = {0};
        text_format(&status, "iteration %d ", (int)step);
        PRESS("s");
        expect_shown(text_string(&status));
        array_free(&status);
    }
    expect_shown("The run is done.");
    expect_shown("delay 2");
    tmux_enter(":write stepped.v");
    expect_shown("wrote stepped.v");
    quit();
    char *stepped = file_contents(scratch_path("stepped.v")),
         *batched = file_contents(scratch_path("batch.v"));
    assert_string_equal(stepped, batched);
    free(stepped);
    free(batched);
}

static void shows_each_view(void **state) {
    (void)state;
    static const char *const marks[] = {
        "Stage 1",         "A single row",
        "classes by size", "◀ critical",
        "no-ops",          "Critical path of",
        "busiest rule",    ":compare",
        "set map on",      "that the best design uses",
        "Wallace",         "◆ is new",
        "E-class sizes",
    };
    tmux_start(80, 24, "", "umul4 --set ruleset=dadda");
    expect_shown("AND array");
    PRESS("c");
    expect_shown("The run is done.");
    for (uint32_t index = 0; index < COUNT_OF(marks); index++) {
        PRESS("Tab");
        expect_shown(marks[index]);
    }
    PRESS("5");
    expect_shown("◀ critical");
    PRESS("BTab");
    expect_shown("classes by size");
    quit();
}

static void travels_in_time(void **state) {
    (void)state;
    tmux_start(100, 30, "", "umul4");
    expect_shown("iteration 0 ");
    PRESS("s", "s", "s", "u");
    expect_shown("iteration 2 ");
    PRESS("8");
    expect_shown("now   2");
    PRESS("Up", "Enter");
    expect_shown("now   1");
    PRESS("p", "s");
    expect_shown("Began phase 2");
    tmux_enter(":goto 0");
    expect_shown("no rule has run yet");
    quit();
}

static void shares_the_selection_and_walks_through_classes(void **state) {
    (void)state;
    tmux_start(100, 30, "", "umul2 --set ruleset=wallace");
    expect_shown("AND array");
    PRESS("s", "2", "Down");
    expect_shown("p1q1: (& p1 q1), arrives at 1");
    PRESS("4", "Enter");
    expect_shown("and-array              1  (& p1 q1)");
    PRESS("Down", "Enter");
    expect_shown(" ← c");
    PRESS("Escape");
    expect_gone(" ← c");
    PRESS("Escape");
    expect_shown("classes by size");
    PRESS("o");
    expect_shown("classes by id");
    PRESS("f", "&", "Enter");
    expect_shown("4 classes by id, only `&`");
    PRESS("c", "5", "End", "Enter");
    expect_shown("Critical path of r[0]");
    PRESS("Left");
    expect_shown("Critical path of r[1]");
    quit();
}

static void asks_why_of_the_selected_rule(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul3");
    expect_shown("AND array");
    PRESS("6");
    tmux_enter("/de-morgan-or");
    expect_shown("de-morgan-or: ");
    PRESS("w");
    expect_shown("de-morgan-or: wrong-phase");
    PRESS("q");
    expect_shown("no-ops");
    tmux_enter("/no such words");
    expect_shown("is not in this view");
    quit();
}

static void scrolls_a_wide_array_and_shows_values(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul32");
    expect_shown("AND array");
    PRESS("2");
    expect_shown("column 63 62");
    PRESS("L", "L", "L", "L", "End");
    expect_shown(" 2  1  0");
    tmux_enter(":load umul4; eval p=13 q=11");
    expect_shown("worth 143");
    expect_shown("p1q0=0");
    quit();
}

static void follows_the_newest_stage(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul8 --set ruleset=wallace");
    expect_shown("AND array");
    PRESS("s", "s", "s", "s");
    expect_shown("Stage 3");
    PRESS("2", "s");
    expect_shown("Stage 4");
    expect_shown("Still to add  26 bits, 2 high");
    quit();
}

static void a_lesson_shows_its_rule_and_the_whole_sentence(void **state) {
    (void)state;
    tmux_start(80, 24, "", "");
    expect_shown("Take a lesson");
    tmux_enter(":lesson debugging; lesson next");
    expect_shown("split-xor (off)");
    expect_shown("Last step/total");
    expect_shown("changed.");
    quit();
}

static void takes_clicks_and_the_wheel(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul3");
    tmux_click("s step");
    expect_shown("iteration 1 ");
    tmux_click("p2q1");
    expect_shown("p2q1: (& p2 q1)");
    tmux_click("p2q1");
    expect_shown("Parents");
    tmux_click("6rules");
    expect_shown("Fired in the last step");
    TMUX("send-keys", "-l", "\033[Ma%%");
    expect_gone("Fired in the last step");
    quit();
}

static void opens_on_a_menu_of_samples_and_lessons(void **state) {
    (void)state;
    tmux_start(80, 24, "", "");
    expect_shown("Take a lesson");
    PRESS("Enter");
    expect_shown("usqr3 │ phase 1");
    PRESS("m");
    tmux_click("and-array");
    expect_shown("AND array 1/");
    PRESS(">");
    expect_shown("AND array 2/");
    tmux_resize(140, 45);
    expect_shown("│ ─ Long multiplication");
    tmux_enter(":lesson quit");
    expect_shown("usqr3 │ phase 1");
    quit();
}

static void shows_a_lessons_question_and_its_verdict(void **state) {
    (void)state;
    scratch_file(
        "own.lesson",
        "title: Mine\n---\ndo: load umul2; step\nFour ANDs.\nask: How many?\nanswer: {bits}\nbecause: Two by two.\n");
    tmux_start(80, 24, "", "");
    expect_shown("Take a lesson");
    tmux_enter(":lesson own.lesson");
    expect_shown("Question: How many?");
    PRESS("=", "5", "Enter");
    expect_shown("Not 5");
    PRESS("=", "4", "Enter");
    expect_shown("Two by two.");
    quit();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(steps_usqr3_to_the_end, tmux_stop),
        cmocka_unit_test_teardown(shows_each_view, tmux_stop),
        cmocka_unit_test_teardown(travels_in_time, tmux_stop),
        cmocka_unit_test_teardown(shares_the_selection_and_walks_through_classes, tmux_stop),
        cmocka_unit_test_teardown(asks_why_of_the_selected_rule, tmux_stop),
        cmocka_unit_test_teardown(scrolls_a_wide_array_and_shows_values, tmux_stop),
        cmocka_unit_test_teardown(follows_the_newest_stage, tmux_stop),
        cmocka_unit_test_teardown(a_lesson_shows_its_rule_and_the_whole_sentence, tmux_stop),
        cmocka_unit_test_teardown(takes_clicks_and_the_wheel, tmux_stop),
        cmocka_unit_test_teardown(opens_on_a_menu_of_samples_and_lessons, tmux_stop),
        cmocka_unit_test_teardown(shows_a_lessons_question_and_its_verdict, tmux_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
