/* Places adders, and chooses and follows rewrites, by keys and mouse on the real screen. */
#include "tests/support/testing.h"
#include "tests/support/tmux.h"

static void quit(void) {
    PRESS("q");
    expect_exit(0);
}

static void places_an_adder_by_keys(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul4");
    expect_shown("AND array");
    PRESS("2", "x");
    expect_shown("move the cursor onto a dot");
    PRESS("Down", "Right", "Right", "Right", "x", "Down", "x");
    expect_shown("Marked p3q0 p2q1: + puts a half adder on them");
    PRESS("Right", "x");
    expect_shown("p3q0 is in column 3 and p1q1 in column 2");
    PRESS("Left", "Down", "x", "+");
    expect_shown("FA1*");
    expect_shown("With your adder phase 1 can reach delay 10; the optimiser alone, 10");
    PRESS("x");
    expect_shown("p1q2 is already taken by FA1");
    PRESS("U");
    expect_shown("You unpinned 1 adder");
    expect_gone("FA1*");
    PRESS("u");
    expect_shown("FA1*");
    PRESS("c", "v");
    expect_shown("right on every input");
    quit();
}

static void steps_into_a_part_of_a_large_design(void **state) {
    (void)state;
    char *source = file_contents("tests/data/parts/engine.v");
    tmux_start(80, 24, "", scratch_file("engine.v", source));
    expect_shown("Products and sums  4, 3 distinct; 0 optimised");
    PRESS("c");
    expect_shown("4 optimised");
    tmux_click("engine.v:19");
    PRESS("Enter");
    expect_shown("entered part");
    expect_shown("AND array");
    PRESS("B");
    expect_shown("back in engine");
    expect_shown("4 optimised");
    free(source);
    quit();
}

static void places_an_adder_by_mouse(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul4 --set ruleset=paper");
    tmux_click("2array");
    tmux_click("p0q2@");
    expect_shown("Marked p0q2:");
    tmux_click("p1q1@");
    expect_shown("Marked p0q2 p1q1:");
    tmux_click("p0q2@");
    expect_shown("Marked p1q1:");
    tmux_click("p2q0@");
    expect_shown("Marked p1q1 p2q0:");
    tmux_click("+ place");
    expect_shown("HA1*");
    tmux_click("S1@");
    expect_shown("Marked S1:");
    PRESS("Up", "x", "*");
    tmux_enter("ha");
    expect_shown("HA2*");
    quit();
}

static void chooses_a_match_and_follows_its_rewrite(void **state) {
    (void)state;
    tmux_start(80, 24, "", "umul3 --set ruleset=paper");
    expect_shown("AND array");
    PRESS("s", "s", "s");
    expect_shown("Last step's rewrites");
    tmux_enter(":matches place-half-adder");
    expect_shown("place-half-adder could make");
    PRESS("a");
    expect_shown("place-half-adder fired once");
    PRESS("Escape");
    expect_shown("Fired in the last step");
    PRESS("t");
    expect_shown("place-half-adder could make");
    PRESS("d");
    expect_shown("(+ p0q1 p1q0) → (row (ha-c p0q1 p1q0) (ha-s p0q1 p1q0))");
    PRESS("Down", "Enter");
    expect_shown("lit in the array view: p0q1 p1q0");
    PRESS("Escape");
    expect_shown("Iteration 4 made 1 rewrite");
    quit();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(places_an_adder_by_keys, tmux_stop),
        cmocka_unit_test_teardown(places_an_adder_by_mouse, tmux_stop),
        cmocka_unit_test_teardown(steps_into_a_part_of_a_large_design, tmux_stop),
        cmocka_unit_test_teardown(chooses_a_match_and_follows_its_rewrite, tmux_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
