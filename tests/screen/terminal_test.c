/* The screen on poor terminals, at any size, and under signals. */
#include "tests/support/testing.h"
#include "tests/support/tmux.h"

static void start(const char *environment) {
    tmux_start(80, 24, environment, "umul4");
    expect_shown("AND array");
}

static void survives_any_size(void **state) {
    (void)state;
    static const unsigned sizes[][2] = {{1, 1}, {2, 30}, {90, 2}, {12, 7}, {30, 13}};
    start("");
    for (uint32_t index = 0; index < COUNT_OF(sizes); index++) {
        text status = {0};
        tmux_resize(sizes[index][0], sizes[index][1]);
        PRESS("s", "2", "Down", "4", "Down", "Enter", "7", "End", "8", "?", "1");
        PRESS(":", "vi", "Tab", "Tab", "C-u", "Enter");
        tmux_resize(200, 60);
        text_format(&status, "(adders) round 1 iteration %u ", index + 1);
        expect_shown(text_string(&status));
        array_free(&status);
    }
    expect_shown("m menu");
    PRESS("q");
    expect_exit(0);
}

static void stops_and_resumes(void **state) {
    (void)state;
    start("");
    PRESS("C-z");
    expect_shown("Stopped");
    expect_terminal_restored();
    tmux_enter("fg; echo \"exit status $?\"");
    expect_shown("AND array");
    PRESS("2", "Down");
    expect_shown("p3q3: ");
    PRESS("q");
    expect_exit(0);
}

static void restores_the_terminal_on_fatal_signals(void **state) {
    static const int numbers[] = {SIGTERM, SIGHUP, SIGQUIT, SIGABRT, SIGSEGV};
    for (uint32_t index = 0; index < COUNT_OF(numbers); index++) {
        start("");
        tmux_signal(numbers[index]);
        expect_exit(128 + numbers[index]);
        tmux_stop(state);
    }
}

/* With no limits, associativity alone keeps this run going for hours. */
static void interrupts_a_run_and_keeps_its_last_iteration(void **state) {
    (void)state;
    scratch_file(
        "sum.expr",
        "(^ a (^ b (^ c (^ d (^ e (^ f (^ g (^ h (^ i (^ j (^ k (^ l (^ m (^ n o))))))))))))))\n");
    scratch_file("sum.rules",
                 "swap: (^ ?a ?b) => (^ ?b ?a)\nturn: (^ ?a (^ ?b ?c)) <=> (^ (^ ?a ?b) ?c)\n");
    tmux_start(100, 30, "", "--plain --rules sum.rules sum.expr");
    expect_shown("iteration 0 ");
    PRESS("c");
    expect_shown("Ctrl-C stops");
    expect_gone("iteration 0 ");
    PRESS("c", "C-c");
    expect_shown("interrupted");
    PRESS("C-c");
    expect_shown("Nothing is running");
    tmux_enter(":goto 1");
    expect_shown("iteration 1 ");
    PRESS("q");
    expect_exit(0);
}

static char *styled_screen(const char *environment, void **state) {
    start(environment);
    PRESS("s", "s", "2", "Down");
    expect_shown("p3q3: ");
    char *screen = tmux_command(ARGUMENTS("capture-pane", "-p", "-e"));
    PRESS("q");
    expect_exit(0);
    tmux_stop(state);
    return screen;
}

static bool has_colour(const char *screen) {
    return strstr(screen, "[38;") || strstr(screen, "[36m");
}

static void needs_neither_colour_nor_unicode(void **state) {
    char *rich = styled_screen("", state), *plain = styled_screen("NO_COLOR=1", state);
    char *old = styled_screen("TERM=vt100 LANG=C", state);
    assert_true(has_colour(rich));
    assert_contains(plain, "┐");
    assert_false(has_colour(plain) || has_colour(old));
    for (const char *cursor = old; *cursor; cursor++)
        assert_true((unsigned char)*cursor < 0x80);
    free(rich);
    free(plain);
    free(old);
}

/* The description is made here, since xterm-direct's comes in a package that few install. */
static void gives_a_direct_colour_terminal_rgb(void **state) {
    const char *description = scratch_file(
        "direct.ti", "direct|direct colour,\n\tRGB, colors#0x1000000, pairs#0x10000,\n"
                     "\tsetaf=\\E[38;2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%dm,\n"
                     "\tuse=screen-256color,\n");
    expect_outcome(
        tool_run(NULL, NULL, ARGUMENTS("tic", "-x", "-o", scratch_path("terminfo"), description)),
        0, "");
    char *palette = styled_screen("", state);
    char *direct = styled_screen("TERMINFO=$PWD/terminfo TERM=direct", state);
    static const char *const shades[][2] = {
        {"38;5;32m", "38;2;0;135;215m"},
        {"38;5;134m", "38;2;175;95;215m"},
        {"38;5;244m", "38;2;128;128;128m"},
    };
    for (uint32_t index = 0; index < COUNT_OF(shades); index++) {
        assert_contains(palette, shades[index][0]);
        assert_contains(direct, shades[index][1]);
    }
    assert_null(strstr(direct, "38;2;0;0;"));
    free(palette);
    free(direct);
}

static void refuses_a_terminal_that_it_cannot_draw_on(void **state) {
    (void)state;
    tmux_start(120, 24, "TERM=dumb", "umul4");
    expect_shown("cannot draw on a terminal of type 'dumb'");
    expect_exit(2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(survives_any_size, tmux_stop),
        cmocka_unit_test_teardown(stops_and_resumes, tmux_stop),
        cmocka_unit_test_teardown(restores_the_terminal_on_fatal_signals, tmux_stop),
        cmocka_unit_test_teardown(interrupts_a_run_and_keeps_its_last_iteration, tmux_stop),
        cmocka_unit_test_teardown(needs_neither_colour_nor_unicode, tmux_stop),
        cmocka_unit_test_teardown(gives_a_direct_colour_terminal_rgb, tmux_stop),
        cmocka_unit_test_teardown(refuses_a_terminal_that_it_cannot_draw_on, tmux_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
