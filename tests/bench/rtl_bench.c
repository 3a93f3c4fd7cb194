/* Replaces datapath modules, by default and with Booth forced, and prints the yardstick's depths.
 * Each result must be proved, and the same as its original by the yardstick and by Icarus Verilog.
 * The arguments are Verilog files; the default is tests/data/rtl and tests/data/shapes. */
#include "engine/base/file.h"
#include "tests/formats/drop_in.h"

#include <glob.h>
#include <stdio.h>

typedef struct {
    long depth, gates;
} measures;

static measures measure(const char *original, const char *circuit) {
    outcome ran = tool_run(NULL, NULL, ARGUMENTS("tests/bench/yardstick", original, circuit));
    expect_status(&ran, 0);
    /* The columns are the file, the check, the depth and the gates. */
    char *at = strchr(ran.output, '\n');
    for (int column = 0; at && column < 2; column++)
        at = strchr(at + 1, '\t');
    require(at);
    measures found = {.depth = strtol(at, &at, 10)};
    found.gates = strtol(at, NULL, 10);
    outcome_free(&ran);
    return found;
}

/* Returns whether the default result is no deeper than the original. */
static bool compare_module(const char *path) {
    measures original = measure(path, path);
    measures best = measure(path, expect_drop_in(path, "array=auto", FULL_SEARCH));
    measures booth = measure(path, expect_drop_in(path, "array=booth", FULL_SEARCH));
    printf("| %s | %ld (%ld) | %ld (%ld) | %ld (%ld) |%s\n", file_base_name(path), original.depth,
           original.gates, best.depth, best.gates, booth.depth, booth.gates,
           best.depth > original.depth ? " DEEPER" : "");
    fflush(stdout);
    return best.depth <= original.depth;
}

int main(int count, char **arguments) {
    glob_t found;
    require(!glob("tests/data/rtl/*.v", 0, NULL, &found) &&
            !glob("tests/data/shapes/*.v", GLOB_APPEND, NULL, &found));
    char **paths = count > 1 ? arguments + 1 : found.gl_pathv;
    printf("\nDepth (gates) of datapath modules; by default it must not exceed the original's\n\n"
           "| module | original | optimult | Booth forced |\n| --- | --- | --- | --- |\n");
    bool all_hold = true;
    for (; *paths; paths++)
        all_hold &= compare_module(*paths);
    globfree(&found);
    return !all_hold;
}
