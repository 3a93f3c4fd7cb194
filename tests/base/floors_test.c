/* That tests/floors can fail. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#include <unistd.h>

static void expect_floors(const char *folder, const char *header, int status, const char *part) {
    static const char script[] = "rm -rf engine views tui; mkdir -p \"$1\"; "
                                 "echo \"#include \\\"$2\\\"\" > \"$1/a.c\"; \"$3/tests/floors\"";
    char top[4096];
    assert_non_null(getcwd(top, sizeof top));
    expect_outcome(
        tool_run(scratch_path(""), NULL, ARGUMENTS("sh", "-c", script, "sh", folder, header, top)),
        status, part);
}

static void only_includes_that_point_down_pass(void **state) {
    (void)state;
    expect_floors("engine/flow", "engine/base/text.h", 0, "");
    expect_floors("engine/base", "engine/flow/step.h", 1, "a.c:1: engine/flow is not on a floor");
    expect_floors("engine/phases/gates", "engine/phases/arrays/heap.h", 1, "is not on a floor");
    expect_floors("tui/lessons", "tui/commands/command.h", 1, "is not on a floor");
    expect_floors("views", "engine/flow/stepper.h", 1, "not one of the engine's headers for views");
    expect_floors("engine/new", "engine/base/text.h", 1, "has no floor");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_includes_that_point_down_pass)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
