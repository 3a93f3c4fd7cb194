#include "engine/base/process.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <sys/time.h>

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

static void limits_reach_the_program(void **state) {
    (void)state;
    process_result result;
    failure error;
    process_request request = {ARGUMENTS("sh", "-c", "ulimit -t; ulimit -v"), .cpu_seconds = 7,
                               .memory_bytes = 64 << 20};
    require_success(process_run(&request, &result, &error), error);
    assert_string_equal(text_string(&result.output), "7\n65536\n");
    process_result_free(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_than_a_pipe_holds_goes_through),
        cmocka_unit_test(streams_status_and_folder_are_kept_apart),
        cmocka_unit_test(a_missing_program_names_its_package),
        cmocka_unit_test(cancelling_ends_the_program),
        cmocka_unit_test(limits_reach_the_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
