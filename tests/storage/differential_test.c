/* Random modules with registers go through the whole program, retimed or not, mapped or not, and
 * Icarus Verilog compares what comes out with what went in. OPTIMULT_MODULES sets how many. */
#include "engine/base/hash.h"
#include "engine/logic/liberty/library.h"
#include "tests/support/icarus.h"
#include "tests/support/made_library.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

enum { QUICK_MODULES = 12, INPUT_WORDS = 2 };

#define ANY(seed, ...)                                                                             \
    ARGUMENTS(__VA_ARGS__)[random_below(seed, COUNT_OF(ARGUMENTS(__VA_ARGS__)) - 1)]

/* In a form, R is the register, O any word before it, K a constant and V a value. */
static void add_form(text *out, const char *form, uint32_t own, uint64_t *seed) {
    for (; *form; form++)
        if (*form == 'R' || *form == 'O')
            text_format(out, "v%u", *form == 'R' ? own : random_below(seed, own));
        else if (*form == 'K')
            text_format(out, "%u", random_below(seed, 16));
        else if (*form == 'V')
            add_form(
                out,
                ANY(seed, "O", "O * O", "O * O + O", "O - O * K", "O < O ? O : ~O", "{O, O} >> 1"),
                own, seed);
        else
            text_add_bytes(out, form, 1);
}

static char *random_clocked_module(uint64_t seed) {
    text out = {0};
    uint32_t words = INPUT_WORDS + 2 + random_below(&seed, 4);
    text_add(
        &out,
        "module generated(input clk, rst_n, clear, enable, input [4:0] v0, input signed [3:0] v1,\n"
        "                 output [7:0] y, z);\n");
    for (uint32_t own = INPUT_WORDS; own < words; own++) {
        text_format(&out, "  reg %s[%u:1] v%u;\n  ", ANY(&seed, "", "signed "),
                    1 + random_below(&seed, 8), own);
        add_form(
            &out,
            ANY(&seed, "always @(posedge clk) R <= V;", "always @(posedge clk) R <= V;",
                "always @(posedge clk) R <= V;", "always @(negedge clk) R <= V;",
                "always @(posedge clk) if (enable) R <= V;",
                "always @(posedge clk) if (clear) R <= K; else R <= R + (V);",
                "always @(posedge clk) if (enable) R <= clear ? K : V;",
                "always @(posedge clk or negedge rst_n) if (!rst_n) R <= K; else if (!enable) R <= V;",
                "initial R = K; always @(posedge clk) R <= R ^ (V);"),
            own, &seed);
        text_add(&out, "\n");
    }
    add_form(&out, "  assign y = R, z = V;\nendmodule\n", words - 1, &seed);
    return text_release(&out);
}

static void random_clocked_modules_behave_as_in_icarus(void **state) {
    const char *wanted = getenv("OPTIMULT_MODULES"), *result = scratch_path("out.v");
    uint64_t count = wanted ? strtoull(wanted, NULL, 10) : QUICK_MODULES;
    const char *inverting = made_library(
        "inverting.lib", (library_recipe){CELLS_ALL | CELLS_FLIP_FLOPS, .picoseconds = 1});
    for (uint64_t seed = 0; seed < count; seed++) {
        free(*state);
        *state = random_clocked_module(seed);
        const char *source = scratch_file("generated.v", *state);
        expect_outcome(OPTIMULT(source, "--set", seed % 2 ? "retime=on" : "retime=off", "--set",
                                "round-limit=2", "--set", seed % 3 ? "apart=auto" : "apart=on",
                                "-o", result),
                       0, "");
        expect_same_over_cycles(source, result);
        const char *library = seed / 2 % 2 ? inverting : cell_library_fallback();
        expect_outcome(OPTIMULT(source, "--set", seed % 2 ? "retime=on" : "retime=off", "--map",
                                "--liberty", library, "--set", "effort=low", "-o", result),
                       0, "");
        expect_same_in_cells(source, result, library, false);
    }
    free(*state);
    *state = NULL;
}

static int show_failed_module(void **state) {
    if (*state)
        print_error("%s", (const char *)*state);
    free(*state);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(random_clocked_modules_behave_as_in_icarus, show_failed_module),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
