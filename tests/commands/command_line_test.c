/* The program's arguments, exit statuses and ways of taking commands. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <sys/stat.h>
#include <unistd.h>

static const char and_gate[] = "(& a b)\n";

static void help_and_version_need_no_design(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("--help"), 0, "Usage: optimult");
    expect_outcome(OPTIMULT("missing.v", "-h"), 0, "--liberty FILE");
    expect_outcome(OPTIMULT("--version"), 0, "optimult 1.");
}

static void bad_usage_is_status_2_and_says_what_to_do(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("--jsno"), 2, "did you mean --json?");
    expect_outcome(OPTIMULT("-x"), 2, "there is no option -x");
    expect_outcome(OPTIMULT("umul3", "-o"), 2, "-o takes FILE");
    expect_outcome(OPTIMULT("--plain=yes"), 2, "takes no value");
    expect_outcome(OPTIMULT("umul3", "umul4"), 2, "give one");
    expect_outcome(OPTIMULT("--top", "a", "--top", "b"), 2, "given twice");
    expect_outcome(OPTIMULT("--set", "ruleset"), 2, "NAME=VALUE");
    expect_outcome(OPTIMULT("--set", "rulset=paper"), 2, "ruleset");
    expect_outcome(OPTIMULT("--rules", "missing.rules"), 2, "missing.rules");
    expect_outcome(OPTIMULT("-f", "missing.script"), 2, "missing.script");
    expect_outcome(OPTIMULT("-o", scratch_path("none.v")), 2, "needs a design");
}

static void an_unsound_rule_is_status_1(void **state) {
    (void)state;
    const char *rules = scratch_file("wrong.rules", "wrong: (| ?a ?b) => (^ ?a ?b)\n");
    expect_outcome(OPTIMULT("usqr3", "--rules", rules, "-c", "step"), 1, "unsound");
    expect_outcome(OPTIMULT("--rules", rules, "-c", "load usqr3"), 1, "unsound");
}

static void commands_stop_at_the_first_error(void **state) {
    (void)state;
    const char *output = scratch_path("never.v");
    outcome ran = OPTIMULT("usqr3", "--json", "-c", "status; stpe; status", "-o", output);
    expect_status(&ran, 2);
    assert_int_equal(json_array_size(ran.replies), 2);
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, 0), "ok")));
    assert_true(json_is_false(json_object_get(outcome_reply(&ran, 1), "ok")));
    assert_contains(field_string(outcome_reply(&ran, 1), "error"), "did you mean 'step'?");
    assert_contains(ran.errors, "did you mean 'step'?");
    assert_int_not_equal(access(output, F_OK), 0);
    outcome_free(&ran);
}

static void a_failure_before_any_command_is_json_too(void **state) {
    (void)state;
    outcome ran = OPTIMULT("missing.expr", "--json", "-c", "status");
    expect_status(&ran, 2);
    assert_int_equal(field_number(outcome_reply(&ran, 0), "exit_status"), 2);
    outcome_free(&ran);
}

static void scripts_run_in_order_and_before_the_output(void **state) {
    (void)state;
    const char *script = scratch_file("two.script", "step # one\n\n# nothing\nstep");
    outcome ran = OPTIMULT("-o", scratch_path("order.v"), "-c", "load usqr3", "-f", script,
                           "--json", "-c", "back");
    expect_status(&ran, 0);
    static const char *const expected[] = {"load", "step", "step", "back", "status"};
    assert_int_equal(json_array_size(ran.replies), COUNT_OF(expected));
    for (int index = 0; index < (int)COUNT_OF(expected); index++)
        assert_string_equal(field_string(outcome_reply(&ran, index), "command"), expected[index]);
    assert_int_equal(field_number(outcome_reply(&ran, 3), "iteration"), 1);
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, -1), "done")));
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "exhaustive");
    outcome_free(&ran);
}

static void standard_input_is_a_script(void **state) {
    (void)state;
    expect_outcome(program_run(NULL, "\xef\xbb\xbfstep\r\nstep\rstatus", ARGUMENTS("usqr3")), 0,
                   "usqr3, iteration 2");
    expect_outcome(program_run(NULL, "step\n\ngoto 9\n", ARGUMENTS("usqr3")), 2, "<stdin>:3: ");
    expect_outcome(program_run(NULL, "status; quit; wrong\nwrong\n", ARGUMENTS("usqr3")), 0,
                   "iteration 0");
    expect_outcome(
        tool_run(NULL, NULL,
                 ARGUMENTS("sh", "-c", "printf 'step\\nstatus\\n' | iconv -t UTF-16 | \"$0\" usqr3",
                           program_path())),
        0, "usqr3, iteration 1");
}

static void source_names_the_line_and_limits_nesting(void **state) {
    (void)state;
    scratch_file("inner", "status\n\nstep x\n");
    scratch_file("outer", "source inner\n");
    scratch_file("loop", "source loop\n");
    outcome ran = program_run(scratch_path(""), NULL, ARGUMENTS("usqr3", "-c", "source outer"));
    expect_status(&ran, 2);
    assert_memory_equal(ran.errors, "inner:3: 'x' is not", strlen("inner:3: 'x' is not"));
    assert_string_equal(strchr(ran.errors, '\n'), "\n");
    outcome_free(&ran);
    expect_outcome(program_run(scratch_path(""), NULL, ARGUMENTS("-f", "loop")), 2,
                   "loop:1: scripts are nested");
}

static void odd_paths_can_be_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"load \"a b;#.expr\"", "a b;#.expr"}, {"load 'c \"d\".expr' # note", "c \"d\".expr"},
        {"load e\\ f.expr", "e f.expr"},       {"load amy's.expr", "amy's.expr"},
        {"load g#1(2).EXPR", "g#1(2).EXPR"},   {"load -o.expr", "-o.expr"},
    };
    for (uint32_t index = 0; index < COUNT_OF(cases); index++) {
        scratch_file(cases[index][1], and_gate);
        expect_outcome(program_run(scratch_path(""), NULL, ARGUMENTS("-c", cases[index][0])), 0,
                       "2 input bits");
        expect_outcome(program_run(scratch_path(""), "status", ARGUMENTS(cases[index][1])), 0,
                       "3 nodes");
    }
    expect_outcome(OPTIMULT("-c", "load \"a b"), 2, "never closed");
    expect_outcome(OPTIMULT("-c", "source a b"), 2, "quote a name with spaces");
}

static void output_never_replaces_an_input(void **state) {
    (void)state;
    const char *folder = scratch_path(""), *terms = scratch_file("in.expr", and_gate);
    scratch_file("in.rules", "twice: (& ?a ?a) => ?a\n");
    scratch_file("in.script", "status\n");
    scratch_file("self.json", "save self.json\n");
    assert_int_equal(symlink(terms, scratch_path("link.v")), 0);
    const char *const *const attempts[] = {
        ARGUMENTS("in.expr", "-o", "./in.expr"),
        ARGUMENTS("in.expr", "-o", "link.v"),
        ARGUMENTS("in.expr", "--rules", "in.rules", "-o", "in.rules"),
        ARGUMENTS("in.expr", "-f", "in.script", "-o", "in.script"),
        ARGUMENTS("in.expr", "-c", "source in.script; dot in.script"),
        ARGUMENTS("in.expr", "-f", "self.json"),
        ARGUMENTS("-c", "load in.expr; load usqr3; run; write in.expr"),
        ARGUMENTS("-c", "load in.expr", "-o", "in.expr"),
    };
    for (uint32_t index = 0; index < COUNT_OF(attempts); index++)
        expect_outcome(program_run(folder, NULL, attempts[index]), 2, "overwrite an input");
    char *contents = file_contents(terms);
    assert_string_equal(contents, and_gate);
    free(contents);
}

static void an_unwritable_output_is_refused_before_any_work(void **state) {
    (void)state;
    const char *const paths[] = {scratch_path("no/such/folder.v"), scratch_path("")};
    for (uint32_t index = 0; index < COUNT_OF(paths); index++) {
        outcome ran = OPTIMULT("usqr3", "-c", "step", "-o", paths[index]);
        assert_string_equal(ran.output, "");
        expect_outcome(ran, 2, "cannot write");
    }
}

static void a_full_disk_is_reported(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("usqr3", "-o", "/dev/full"), 2, "No space left");
    expect_outcome(
        tool_run(NULL, NULL, ARGUMENTS("sh", "-c", "\"$0\" -c help > /dev/full", program_path())),
        2, "cannot write to standard output");
}

/* The snapshot of iteration 0 shows that the run has begun. */
static void an_interrupt_is_status_130_and_writes_nothing(void **state) {
    (void)state;
    static const char script[] =
        "(until [ -e begun-0000.dot ]; do sleep 0.02; done; kill -INT $$) & "
        "exec \"$0\" umul32 --set dot-snapshots=begun -o stopped.v";
    expect_outcome(tool_run(scratch_path(""), NULL, ARGUMENTS("sh", "-c", script, program_path())),
                   130, "interrupted");
    assert_int_not_equal(access(scratch_path("stopped.v"), F_OK), 0);
}

static void running_out_of_memory_is_an_error_and_not_a_crash(void **state) {
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip();
#endif
    static const char script[] =
        "ulimit -v 100000; exec \"$0\" --plain --rules \"$1.rules\" \"$1.expr\" -c run";
    expect_outcome(
        tool_run(NULL, NULL,
                 ARGUMENTS("sh", "-c", script, program_path(), "tests/data/saturation/mul4")),
        2, "out of memory");
}

static void top_counts_for_the_first_file_only(void **state) {
    (void)state;
    scratch_file("two.v", "module a(input p, output r); assign r = p; endmodule\n"
                          "module b(input p, output r); assign r = ~p; endmodule\n");
    scratch_file("one.v", "module c(input p, output r); assign r = p; endmodule\n");
    outcome ran = program_run(scratch_path(""), NULL,
                              ARGUMENTS("two.v", "--top", "b", "--json", "-c",
                                        "status; load one.v; load two.v a; load two.v"));
    expect_status(&ran, 0);
    static const char *const expected[] = {"b", "c", "a", "b"};
    for (int index = 0; index < (int)COUNT_OF(expected); index++)
        assert_string_equal(field_string(outcome_reply(&ran, index), "design"), expected[index]);
    outcome_free(&ran);
}

static void only_the_explorer_reads_the_startup_file(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("optimult"), 0700), 0);
    scratch_file("optimult/startup", "set ruleset paper\n");
    setenv("XDG_CONFIG_HOME", scratch_path(""), 1);
    expect_outcome(OPTIMULT("-c", "set ruleset"), 0, "ruleset is full");
    expect_outcome(program_run(NULL, "set ruleset", ARGUMENTS("usqr3")), 0, "ruleset is full");
}

static void names_cannot_control_the_terminal(void **state) {
    (void)state;
    outcome ran = OPTIMULT("-c", "load \033[2J\xc2\x9b.expr");
    assert_null(strpbrk(ran.errors, "\033\x9b"));
    expect_outcome(ran, 2, "?[2J?.expr");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_version_need_no_design),
        cmocka_unit_test(bad_usage_is_status_2_and_says_what_to_do),
        cmocka_unit_test(an_unsound_rule_is_status_1),
        cmocka_unit_test(commands_stop_at_the_first_error),
        cmocka_unit_test(a_failure_before_any_command_is_json_too),
        cmocka_unit_test(scripts_run_in_order_and_before_the_output),
        cmocka_unit_test(standard_input_is_a_script),
        cmocka_unit_test(source_names_the_line_and_limits_nesting),
        cmocka_unit_test(odd_paths_can_be_named),
        cmocka_unit_test(output_never_replaces_an_input),
        cmocka_unit_test(an_unwritable_output_is_refused_before_any_work),
        cmocka_unit_test(a_full_disk_is_reported),
        cmocka_unit_test(an_interrupt_is_status_130_and_writes_nothing),
        cmocka_unit_test(running_out_of_memory_is_an_error_and_not_a_crash),
        cmocka_unit_test(top_counts_for_the_first_file_only),
        cmocka_unit_test(only_the_explorer_reads_the_startup_file),
        cmocka_unit_test(names_cannot_control_the_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
