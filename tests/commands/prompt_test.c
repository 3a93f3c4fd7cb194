/* What only the explorer asks of the commands: completion, the start-up file and Ctrl-C. */
#include "tests/support/testing.h"

#include "engine/flow/stepper.h"
#include "tests/support/program.h"
#include "tui/commands/command.h"

#include <sys/stat.h>

/* `expected` lists the candidates, and "FILE" if a file's name would do. */
static void expect_completions(session *shell, const char *line, const char *expected) {
    string_list found = {0};
    if (commands_complete(shell, line, &found))
        string_list_add(&found, "FILE");
    text joined = {0};
    EACH(index, found)
        text_format(&joined, "%s%s", index ? " " : "", found.items[index]);
    assert_string_equal(text_string(&joined), expected);
    array_free(&joined);
    string_list_free(&found);
}

static void the_last_word_is_completed_by_its_kind(void **state) {
    (void)state;
    session shell = session_create(false, NULL);
    expect_completions(&shell, "why sop", "");
    assert_int_equal(commands_run(&shell, NULL, "load usqr2"), FAILURE_NONE);
    static const char *const cases[][2] = {
        {"st", "status step"},
        {"step 2; ver", "verify"},
        {"run ", "phase round"},
        {"status ", ""},
        {"why de-morgan-", "de-morgan-and de-morgan-or"},
        {"disable sop-xor or-not-a", "or-not-and"},
        {"set node", "node-limit"},
        {"set provenance ", "off on"},
        {"set liberty ", "none FILE"},
        {"view classes sort s", "size"},
        {"help hist", "history"},
        {"load smu", "smul8 FILE"},
        {"write \"a b", "FILE"},
        {"nonsense a", ""},
    };
    for (uint32_t index = 0; index < COUNT_OF(cases); index++)
        expect_completions(&shell, cases[index][0], cases[index][1]);
    session_free(&shell);
}

static void the_command_line_wins_over_the_startup_file(void **state) {
    (void)state;
    session shell = session_create(false, NULL);
    setenv("XDG_CONFIG_HOME", scratch_path(""), 1);
    assert_int_equal(commands_run_startup(&shell), FAILURE_NONE);
    assert_int_equal(mkdir(scratch_path("optimult"), 0700), 0);
    scratch_file("optimult/startup", "set node-limit 50\nset match-limit 60\n");
    string_list_add(&shell.overrides, "node-limit=70");
    assert_int_equal(commands_run_startup(&shell), FAILURE_NONE);
    assert_int_equal(session_options(&shell)->node_limit, 70);
    assert_int_equal(session_options(&shell)->match_limit, 60);
    session_free(&shell);
}

static void interrupt_at_iteration_2(session *shell, void *context) {
    (void)context;
    *shell->cancel = shell->run->present == 2;
}

static void an_interrupt_on_the_screen_stops_only_its_own_line(void **state) {
    (void)state;
    volatile sig_atomic_t interrupted = 0;
    session shell = session_create(false, &interrupted);
    shell.hooks = (session_hooks){.progress = interrupt_at_iteration_2, .has_screen = true};
    assert_int_equal(commands_run(&shell, NULL, "load umul4; run; back"), FAILURE_INTERRUPTED);
    assert_int_equal(shell.run->present, 2);
    assert_int_equal(commands_run(&shell, NULL, "step"), FAILURE_NONE);
    assert_int_equal(shell.run->present, 3);
    session_free(&shell);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_last_word_is_completed_by_its_kind),
        cmocka_unit_test(the_command_line_wins_over_the_startup_file),
        cmocka_unit_test(an_interrupt_on_the_screen_stops_only_its_own_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
