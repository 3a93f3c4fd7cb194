/* Mapped figures are those that the yardstick gets from the Verilog. */
#include "engine/formats/abc.h"
#include "tests/support/multipliers.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <sys/stat.h>
#include <unistd.h>

/* Checks a side of a `synth` reply against the yardstick's row for a file. */
static void expect_row(const outcome *measured, const char *file, const json_t *reply,
                       const char *side) {
    const json_t *cost = json_object_get(reply, side);
    require(cost);
    text figures = {0};
    text_format(&figures, "\t%.1f\t%.1f\n", json_number_value(json_object_get(cost, "delay_ps")),
                json_number_value(json_object_get(cost, "area")));
    const char *row = strstr(measured->output, file);
    require(row);
    const char *found = strstr(row, text_string(&figures));
    if (!found || found > strchr(row, '\n'))
        fail_test("%s is%s but the yardstick has\n%s", side, text_string(&figures), row);
    array_free(&figures);
}

static void expect_yardstick_figures(const char *source, const char *original) {
    const char *written = scratch_path("mapped.v");
    outcome ran = OPTIMULT(source, "--set", "ruleset=dadda", "--json", "-c", "synth; run; synth",
                           "-o", written);
    expect_status(&ran, 0);
    outcome measured =
        tool_run(NULL, NULL, ARGUMENTS("tests/bench/yardstick", original, original, written));
    expect_status(&measured, 0);
    assert_null(json_object_get(outcome_reply(&ran, 0), "optimult"));
    expect_row(&measured, original, outcome_reply(&ran, 0), "yosys");
    expect_row(&measured, written, outcome_reply(&ran, 2), "optimult");
    outcome_free(&ran);
    outcome_free(&measured);
}

static void synth_agrees_with_the_yardstick(void **state) {
    (void)state;
    expect_yardstick_figures("usqr5", "samples/designs/usqr5.v");
    expect_yardstick_figures("tests/data/rtl/one_bit.v", "tests/data/rtl/one_bit.v");
}

typedef struct {
    cell_library *library;
    netlist small, large;
} fixture;

static netlist multiplier(uint32_t width, final_style final) {
    specimen built;
    specimen_build(&built, width, PRODUCTS_AND, TREE_CELLS, final);
    netlist circuit = netlist_build(built.target, &built.steps[1], &UNIT_DELAYS);
    specimen_free(&built);
    return circuit;
}

static int fixture_create(void **state) {
    fixture *parts = *state = allocate(1, sizeof *parts);
    failure error;
    require(cell_library_fallback());
    parts->library = cell_library_read(cell_library_fallback(), "", &error);
    require_success(parts->library, error);
    parts->small = multiplier(3, FINAL_SKLANSKY);
    parts->large = multiplier(5, FINAL_KOGGE_STONE);
    return 0;
}

static int fixture_free(void **state) {
    fixture *parts = *state;
    cell_library_free(parts->library);
    netlist_free(&parts->small);
    netlist_free(&parts->large);
    free(parts);
    return 0;
}

static void a_figure_does_not_depend_on_the_rest_of_the_batch(void **state) {
    const fixture *parts = *state;
    const netlist batch[] = {parts->large, parts->small, parts->large};
    mapped_cost costs[COUNT_OF(batch)];
    failure error;
    require_success(cells_map(parts->library, batch, COUNT_OF(batch), costs, NULL, &error), error);
    assert_memory_equal(&costs[0], &costs[2], sizeof *costs);
    assert_true(costs[1].picoseconds < costs[0].picoseconds && costs[1].area < costs[0].area);
}

static void mapping_can_be_cancelled(void **state) {
    const fixture *parts = *state;
    const volatile sig_atomic_t raised = 1;
    mapped_cost cost;
    failure error;
    assert_false(cells_map(parts->library, &parts->large, 1, &cost, &raised, &error));
    assert_int_equal(error.kind, FAILURE_INTERRUPTED);
}

static failure failure_with_only_scratch_programs(const fixture *parts) {
    const char *search_path = getenv("PATH");
    require(search_path);
    char *kept = duplicate_string(search_path);
    mapped_cost cost;
    failure error;
    setenv("PATH", scratch_path("."), true);
    bool mapped = cells_map(parts->library, &parts->small, 1, &cost, NULL, &error);
    setenv("PATH", kept, true);
    free(kept);
    assert_false(mapped);
    return error;
}

static void abc_is_found_under_each_of_its_names(void **state) {
    unsetenv("ABC");
    failure error = failure_with_only_scratch_programs(*state);
    assert_contains(error.message, "install the package yosys, or set ABC");
    static const char *const rising_preference[] = {"berkeley-abc", "abc", "yosys-abc"};
    for (uint32_t index = 0; index < COUNT_OF(rising_preference); index++) {
        const char *name = rising_preference[index];
        chmod(scratch_file(name, "#!/bin/sh\necho no memory >&2\nexit 3\n"), S_IRWXU);
        error = failure_with_only_scratch_programs(*state);
        assert_memory_equal(error.message, name, strlen(name));
        assert_contains(error.message, "package yosys");
        assert_contains(error.message, "status 3: no memory");
    }
}

static void the_variable_abc_wins(void **state) {
    (void)state;
    chmod(scratch_file("own", "#!/bin/sh\necho my own build\n"), S_IRWXU);
    const char *const *own = ARGUMENTS("env", "ABC=./own", program_path(), "usqr2", "-c", "synth");
    expect_outcome(tool_run(scratch_path(""), NULL, own), 2, "status 0: my own build");
    assert_int_equal(unlink(scratch_path("own")), 0);
    expect_outcome(tool_run(scratch_path(""), NULL, own), 2, "environment variable ABC");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(synth_agrees_with_the_yardstick),
        cmocka_unit_test(a_figure_does_not_depend_on_the_rest_of_the_batch),
        cmocka_unit_test(mapping_can_be_cancelled),
        cmocka_unit_test(abc_is_found_under_each_of_its_names),
        cmocka_unit_test(the_variable_abc_wins),
    };
    return cmocka_run_group_tests(tests, fixture_create, fixture_free);
}
