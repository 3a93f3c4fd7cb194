/* Runs the fuzzer's seeds and past findings, and checks its sandbox. */
#include "tests/support/testing.h"

#include "engine/base/file.h"
#include "engine/services/saving/saving.h"
#include "tests/fuzz/damage.h"
#include "tests/fuzz/sandbox.h"
#include "tests/fuzz/targets.h"
#include "tests/support/program.h"
#include "tui/commands/command.h"
#include "tui/lessons/course.h"

#include <glob.h>
#include <unistd.h>

static void replay(void **state) {
    const char *target = *state;
    text names = {0};
    text_format(&names, "tests/fuzz/inputs/%s/*", target);
    glob_t found;
    assert_int_equal(glob(text_string(&names), 0, NULL, &found), 0);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        text input = {0};
        failure error;
        require_success(file_read_bytes(found.gl_pathv[index], SOURCE_BYTE_LIMIT, &input, &error),
                        error);
        fuzz_run(target, text_string(&input), input.count);
        array_free(&input);
    }
    globfree(&found);
    array_free(&names);
}

static void damage_in_many_ways(const char *path) {
    char *whole = file_contents(path);
    uint32_t refused = 0, tries = 150;
    for (uint32_t seed = 0; seed < tries; seed++) {
        text damaged = {0};
        assert_true(damage_saved(whole, strlen(whole), seed, &damaged));
        failure error;
        exploration *run = exploration_restore("x", damaged.items, damaged.count, NULL, &error);
        if (run)
            fuzz_run("saved", damaged.items, damaged.count);
        else
            assert_contains(error.message, "x: this ");
        refused += !run;
        exploration_free(run);
        array_free(&damaged);
    }
    assert_in_range(refused, tries / 3, tries - 1);
    free(whole);
}

static void a_damaged_value_is_refused_or_harmless(void **state) {
    (void)state;
    damage_in_many_ways("tests/data/saved/version-1.json");
    damage_in_many_ways("tests/data/saved/version-2-registers.json");
    damage_in_many_ways("tests/data/saved/version-2-parts.json");
}

static void the_sandbox_keeps_files_in_and_programs_off(void **state) {
    (void)state;
    const char *outside = scratch_path("outside.dot");
    sandbox_enter();
    session shell = session_create(false, NULL);
    assert_int_equal(commands_run(&shell, NULL, "load usqr2; dot inside.dot"), FAILURE_NONE);
    assert_int_equal(command_call(&shell, "dot", outside), FAILURE_INPUT);
    assert_int_equal(command_call(&shell, "dot", "rendered.svg"), FAILURE_INPUT);
    course_end(&shell);
    session_free(&shell);
    sandbox_leave();
    assert_int_not_equal(access(outside, F_OK), 0);
    assert_int_not_equal(access("inside.dot", F_OK), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        {"rules", replay, .initial_state = "rules"},
        {"terms", replay, .initial_state = "terms"},
        {"commands", replay, .initial_state = "commands"},
        {"saved", replay, .initial_state = "saved"},
        cmocka_unit_test(a_damaged_value_is_refused_or_harmless),
        cmocka_unit_test(the_sandbox_keeps_files_in_and_programs_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
