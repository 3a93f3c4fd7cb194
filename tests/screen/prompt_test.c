/* The prompt on the real screen: editing, completion, history and paste. */
#include "tests/support/testing.h"
#include "tests/support/tmux.h"

#include <sys/stat.h>

static void start(const char *environment) {
    tmux_start(80, 24, environment, "umul3");
    expect_shown("AND array");
}

static void edits_a_line(void **state) {
    (void)state;
    start("");
    PRESS(":", "xtep é2", "Left", "BSpace", "Home", "DC", "s", "End");
    expect_shown(":step 2\n");
    PRESS("M-b", "C-k", "3", "Enter");
    expect_shown("iteration 3 ");
    PRESS(":", "back");
    expect_shown(":back");
    PRESS("Escape");
    expect_gone(":back");
    PRESS(":", "goto 0");
    expect_shown(":goto 0");
    PRESS("C-c");
    expect_gone(":goto 0");
    tmux_enter(":stpe");
    expect_shown("did you mean 'step'?");
    expect_shown("iteration 3 ");
}

static void completes_commands_rules_options_and_files(void **state) {
    (void)state;
    scratch_file("two words.txt", "step 2\n");
    start("");
    PRESS(":", "disa", "Tab", "de-mor", "Tab");
    expect_shown("de-morgan-and  de-morgan-or");
    expect_shown(":disable de-morgan-\n");
    PRESS("C-u", "set rules", "Tab", "dad", "Tab");
    expect_shown(":set ruleset dadda");
    PRESS("C-u", "status; source tw", "Tab");
    expect_shown("source \"two words.txt\"");
    PRESS("Enter");
    expect_shown("iteration 2 ");
}

static void keeps_and_searches_its_history(void **state) {
    start("XDG_STATE_HOME=$HOME/state");
    tmux_enter(":step 2 # naïve");
    tmux_enter(":back");
    PRESS("q");
    expect_exit(0);
    tmux_stop(state);
    char *saved = file_contents(scratch_path("state/optimult/history"));
    assert_string_equal(saved, "step 2 # naïve\nback\n");
    free(saved);
    start("XDG_STATE_HOME=$HOME/state");
    PRESS(":", "Up");
    expect_shown(":back");
    PRESS("C-r", "ïv");
    expect_shown("`ïv': step 2 # naïve");
    PRESS("Enter");
    expect_shown("iteration 2 ");
    PRESS(":", "C-r", "ba");
    expect_shown("reverse-i-search");
    PRESS("Escape");
    expect_gone("reverse-i-search");
    tmux_enter(":step");
    expect_shown("iteration 3 ");
}

/* As keys, its letters would run to the end and quit. */
static void takes_a_pasted_block_as_commands(void **state) {
    (void)state;
    start("");
    TMUX("set-buffer", "step 3 # quick\nback\n", ";", "paste-buffer", "-p");
    expect_shown(":step 3 # quick; back");
    expect_shown("iteration 0 ");
    PRESS("Enter");
    expect_shown("iteration 2 ");
}

static void pages_through_long_replies(void **state) {
    (void)state;
    start("");
    PRESS("?");
    expect_shown("s             step");
    PRESS("End");
    expect_shown("'help WORD' says more");
    tmux_enter("/scroll sideways");
    expect_shown("H L");
    PRESS("Escape");
    expect_shown("AND array");
}

static void runs_the_start_up_file(void **state) {
    (void)state;
    mkdir(scratch_path("config"), S_IRWXU);
    mkdir(scratch_path("config/optimult"), S_IRWXU);
    scratch_file("config/optimult/startup", "step 2\nview delay\n");
    tmux_start(80, 24, "XDG_CONFIG_HOME=$HOME/config", "umul3");
    expect_shown("iteration 2 ");
    expect_shown("gates on the longest path");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(edits_a_line, tmux_stop),
        cmocka_unit_test_teardown(completes_commands_rules_options_and_files, tmux_stop),
        cmocka_unit_test_teardown(keeps_and_searches_its_history, tmux_stop),
        cmocka_unit_test_teardown(takes_a_pasted_block_as_commands, tmux_stop),
        cmocka_unit_test_teardown(pages_through_long_replies, tmux_stop),
        cmocka_unit_test_teardown(runs_the_start_up_file, tmux_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
