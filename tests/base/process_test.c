#include "engine/base/process.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <poll.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t alarmed;

static void more_than_a_pipe_holds_goes_through(void **state) {
    (void)state;
    text input = {0};
    for (uint32_t i = 0; i < 200000; i++)
        text_format(&input, "%u\n", i);
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("cat"), .input = text_string(&input)};
    require_success(process_run(&request, &result, &error), error);
    assert_true(!strcmp(text_string(&result.output), text_string(&input)));
    process_result_free(&result);

    request.arguments = ARGUMENTS("true");
    require_success(process_run(&request, &result, &error), error);
    assert_int_equal(result.status, 0);
    process_result_free(&result);
    array_free(&input);
}

static void streams_status_and_folder_are_kept_apart(void **state) {
    (void)state;
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("sh", "-c", "pwd; echo \"$0\" >&2; exit 3", "a b; $c"),
                               .folder = "/"};
    require_success(process_run(&request, &result, &error), error);
    assert_int_equal(result.status, 3);
    assert_string_equal(text_string(&result.output), "/\n");
    assert_string_equal(text_string(&result.errors), "a b; $c\n");
    process_result_free(&result);
}

static void a_missing_program_names_its_package(void **state) {
    (void)state;
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("no-such-program"), .package = "its-package"};
    assert_false(process_run(&request, &result, &error));
    assert_contains(error.message, "install the package its-package");
    process_result_free(&result);
}

static void expect_output(const process_request *request, const char *program, const char *output) {
    process_result result;
    failure error;
    require_success(process_run(request, &result, &error), error);
    assert_string_equal(result.program, program);
    assert_string_equal(text_string(&result.output), output);
    process_result_free(&result);
}

static void expect_refusal(const process_request *request, const char *message) {
    process_result result;
    failure error;
    assert_false(process_run(request, &result, &error));
    assert_string_equal(error.message, message);
    process_result_free(&result);
}

static void other_names_are_tried_in_order(void **state) {
    (void)state;
    process_request request = {ARGUMENTS("no-such-program", "word"),
                               .other_names = ARGUMENTS("nor-this", "echo", "true"),
                               .variable = "UNSET_TOOL", .package = "tools"};
    expect_output(&request, "echo", "word\n");
    request.other_names = ARGUMENTS("nor-this", "nor-that");
    expect_refusal(&request, "no-such-program is not on the PATH, nor is nor-this or nor-that; "
                             "install the package tools, or set UNSET_TOOL to the program's path");
    request.arguments = ARGUMENTS("true");
    request.other_names = ARGUMENTS("echo");
    expect_output(&request, "true", "");
}

static void the_variable_names_the_program(void **state) {
    (void)state;
    process_request request = {ARGUMENTS("true", "word"), .other_names = ARGUMENTS("true"),
                               .variable = "TOOL", .folder = "/"};
    setenv("TOOL", "", true);
    expect_output(&request, "true", "");
    setenv("TOOL", "echo", true);
    expect_output(&request, "echo", "word\n");

    assert_int_equal(chmod(scratch_file("my tool", "#!/bin/sh\necho \"$1\" in \"$(pwd)\"\n"), 0700),
                     0);
    assert_int_equal(chdir(scratch_path("")), 0);
    setenv("TOOL", "./my tool", true);
    expect_output(&request, "./my tool", "word in /\n");
    setenv("TOOL", "./absent", true);
    expect_refusal(&request, "cannot run ./absent, which the environment variable TOOL names: No "
                             "such file or directory; correct or unset TOOL");
}

static void note_alarm(int number) {
    (void)number;
    alarmed = 1;
}

static void cancelling_ends_the_program(void **state) {
    (void)state;
    signal(SIGALRM, note_alarm);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 50000}, NULL);
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("sleep", "600"), .cancel = &alarmed};
    assert_false(process_run(&request, &result, &error));
    assert_int_equal(error.kind, FAILURE_INTERRUPTED);
    assert_int_equal(result.status, 128 + SIGKILL);
    process_result_free(&result);
}

/* Runs a shell script in a caller of its own, and signals that caller once the script has written
 * to descriptor 9. Every process inherits that pipe, so it closes when the last of them is gone. */
static void expect_no_survivor(const char *script, int signal_number) {
    enum { WITNESS = 9, PATIENCE_MILLISECONDS = 20000 };
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t caller = fork();
    require(caller >= 0);
    if (!caller) {
        alarmed = 0;
        signal(SIGALRM, note_alarm);
        dup2(ends[1], WITNESS);
        process_request request = {ARGUMENTS("sh", "-c", script), .cancel = &alarmed};
        _exit(process_run(&request, &(process_result){0}, &(failure){0}));
    }
    close(ends[1]);
    char byte;
    assert_int_equal(read(ends[0], &byte, 1), 1);
    kill(caller, signal_number);
    assert_int_equal(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, PATIENCE_MILLISECONDS), 1);
    assert_int_equal(read(ends[0], &byte, 1), 0);
    assert_int_equal(waitpid(caller, NULL, 0), caller);
    close(ends[0]);
}

static void cancelling_ends_the_programs_children(void **state) {
    (void)state;
    expect_no_survivor("sleep 60 & echo >&9; wait", SIGALRM);
    expect_no_survivor("exec <&- >&- 2>&-; sleep 60 & echo >&9; wait", SIGALRM);
}

static void a_killed_caller_leaves_no_orphan(void **state) {
    (void)state;
    expect_no_survivor("sleep 60 & echo >&9; wait", SIGTERM);
    expect_no_survivor("sleep 60 & echo >&9; wait", SIGKILL);
}

static void limits_reach_the_program(void **state) {
    (void)state;
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("sh", "-c", "ulimit -t; ulimit -d"), .cpu_seconds = 7,
                               .memory_bytes = 64 << 20};
    require_success(process_run(&request, &result, &error), error);
    assert_string_equal(text_string(&result.output), "7\n65536\n");
    process_result_free(&result);
}

static void a_program_is_not_given_the_variables_of_our_make(void **state) {
    (void)state;
    process_result result;
    failure error;
    setenv("MAKEFLAGS", "-- CPPFLAGS=-Werror", 1);
    require_success(process_run(&(process_request){.arguments = (const char *const[]){"env", NULL}},
                                &result, &error),
                    error);
    assert_contains(text_string(&result.output), "PATH=");
    assert_null(strstr(text_string(&result.output), "MAKEFLAGS="));
    process_result_free(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_than_a_pipe_holds_goes_through),
        cmocka_unit_test(streams_status_and_folder_are_kept_apart),
        cmocka_unit_test(a_missing_program_names_its_package),
        cmocka_unit_test(other_names_are_tried_in_order),
        cmocka_unit_test(the_variable_names_the_program),
        cmocka_unit_test(cancelling_ends_the_program),
        cmocka_unit_test(cancelling_ends_the_programs_children),
        cmocka_unit_test(a_killed_caller_leaves_no_orphan),
        cmocka_unit_test(limits_reach_the_program),
        cmocka_unit_test(a_program_is_not_given_the_variables_of_our_make),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
