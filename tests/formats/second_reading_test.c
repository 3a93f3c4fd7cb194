/* The simulation of the user's source: what it catches, what it may not do, and what it admits. */
#include "engine/formats/simulation/harmless.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <unistd.h>

/* A module that a simulator sees with `extra` in it, whatever Yosys makes of the rest. */
static const char *two_faced(uint32_t width, const char *extra) {
    text source = {0};
    text_format(&source,
                "module m(input [%u:0] a, b, output reg [%u:0] y);\nalways @* begin\ny = a * b;\n"
                "// synopsys translate_off\n%s\n// synopsys translate_on\nend\nendmodule\n",
                width - 1, 2 * width - 1, extra);
    scratch_file("m.v", text_string(&source));
    array_free(&source);
    unlink(scratch_path("out.v"));
    return "m.v";
}

static void expect_header(const char *part) {
    char *written = file_contents(scratch_path("out.v"));
    assert_contains(written, part);
    free(written);
}

static void one_input_in_65536_is_found(void **state) {
    (void)state;
    const char *file = two_faced(8, "if (a == 201 && b == 77) y = 5;");
    expect_outcome(IN_SCRATCH(file, "-o", "out.v"), 1,
                   "for a=201 b=77 the source gives y=5 in Icarus Verilog, and y=15477 as read");
    assert_int_not_equal(access(scratch_path("out.v"), F_OK), 0);
    outcome ran =
        IN_SCRATCH(file, "--set", "source-check=off", "--set", "ruleset=dadda", "-o", "out.v");
    assert_contains(ran.errors, "NOT CHECKED AGAINST THE SOURCE: source-check=off");
    expect_outcome(ran, 0, "");
    expect_header("// source check: none (source-check=off)\n");
    expect_outcome(IN_SCRATCH(file, "--set", "source-check=off", "-c", "set source-check icarus"),
                   1, "m.v:3: Yosys");
}

static void corners_of_wide_ports_are_tried(void **state) {
    (void)state;
    static const char *const triggers[] = {"if (!a && !b) y = 1;", "if (&a && &b) y = 0;",
                                           "if (a == 1 << 23 && &b) y = 0;", "if (a == 5) y = ~y;"};
    for (uint32_t i = 0; i < COUNT_OF(triggers); i++)
        expect_outcome(IN_SCRATCH(two_faced(24, triggers[i]), "-c", "status"), 1, "differently");
}

static void a_short_sensitivity_list_is_a_difference(void **state) {
    (void)state;
    static const char *const widths[] = {"-GW=3", "-GW=12"};
    scratch_file("m.v",
                 "module m #(parameter W = 1) (input [W-1:0] a, b, output reg [2*W-1:0] y);\n"
                 "always @(a) y = a * b; endmodule");
    for (uint32_t i = 0; i < COUNT_OF(widths); i++)
        expect_outcome(IN_SCRATCH("m.v", widths[i], "-c", "status"), 1, "m.v:2: Yosys");
}

static void an_x_matches_anything_but_checks_nothing(void **state) {
    (void)state;
    expect_outcome(IN_SCRATCH(two_faced(3, "if (a > 2) y[4:1] = 'bx;"), "-c", "status"), 0,
                   "source check: icarus");
    expect_outcome(IN_SCRATCH(two_faced(3, "if (a > 2) y = 6'bxx1xxx;"), "-c", "status"), 1,
                   "y=6'bxx1xxx");
    expect_outcome(OPTIMULT("tests/data/warned/silent_unconnected.v", "-c", "status"), 0,
                   "source check: none");
}

static void the_source_runs_no_file_or_shell_task(void **state) {
    (void)state;
    static const char *const choices[] = {"source-check=icarus", "source-check=verilator"};
    const char *mark = scratch_path("mark");
    text tasks = {0};
    text_format(
        &tasks,
        "`define OPEN(f) $fop``f\n"
        "begin : block integer d; d = `OPEN(en)(\"%s\"); $fwrite(d, \"x\"); $fclose(d); end\n"
        "$system(\"touch %s\"); $dumpfile(\"%s\"); $dumpvars;\n"
        "if (a == 1) $finish; else $display(\"out 0000\"); if (a == 2) y[0] = 1'bx;",
        mark, mark, mark);
    for (uint32_t i = 0; i < COUNT_OF(choices); i++) {
        outcome ran = IN_SCRATCH(two_faced(2, text_string(&tasks)), "--set", choices[i], "--json",
                                 "-c", "status");
        expect_status(&ran, 0);
        assert_string_equal(field_string(outcome_reply(&ran, 0), "source_check"),
                            strchr(choices[i], '=') + 1);
        outcome_free(&ran);
        assert_int_not_equal(access(mark, F_OK), 0);
    }
    array_free(&tasks);
}

static void only_pure_words_are_kept(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"y = $signed(a) + $c(\"f()\");", "y = $signed(a) +  0 ;"},
        {"\\$fopen (\"$a`\");", "\\optimult$fopen (\"\\044a\\140\");"},
        {"import \"DPI-C\" function int system(string s); x", " x"},
        {"`systemc_header\n/* verilator lint_off */ `timescale 1ns/1ps", "\n`timescale 1ns/1ps"},
        {"#1$stop;", "#1 begin end "},
        {"$readmemh(N, m, $c(1));", " begin if ((N) == \"optimult_source1.v\") "
                                    "$readmemh(\"optimult_source1.v\", m,  0 ); end "},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text safe = {0}, wanted = {0};
        verilog_make_harmless(&safe, cases[i][0], SPAN(1));
        text_format(&wanted, "\n%s\n", cases[i][1]);
        assert_string_equal(text_string(&safe), text_string(&wanted));
        array_free(&safe);
        array_free(&wanted);
    }
}

static void a_source_that_no_simulator_reads_is_marked(void **state) {
    (void)state;
    const char *file = two_faced(2, "nonsense of this sort");
    outcome ran = IN_SCRATCH(file, "--json", "-c", "run; verify; save m.json", "-o", "out.v");
    expect_status(&ran, 0);
    assert_string_equal(field_string(outcome_reply(&ran, 1), "source_check"), "none");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "source_check"), "none");
    outcome_free(&ran);
    expect_header(
        "// source check: none (no simulator could read it. Icarus Verilog: syntax error");
    expect_outcome(IN_SCRATCH("m.json", "-c", "write again.v"), 0,
                   "NOT CHECKED AGAINST THE SOURCE");
    expect_same_files("out.v", "again.v");
    expect_outcome(IN_SCRATCH(file, "--set", "source-check=icarus", "-c", "status"), 2,
                   "Icarus Verilog cannot simulate it");
}

static void a_saved_exploration_keeps_its_source_check(void **state) {
    (void)state;
    expect_outcome(IN_SCRATCH(two_faced(3, ""), "-DA", "-c", "step; save m.json", "-o", "out.v"), 0,
                   "");
    expect_outcome(IN_SCRATCH("m.json", "-c", "run; write again.v"), 0, "agreed, when it was read");
    expect_same_files("out.v", "again.v");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_input_in_65536_is_found),
        cmocka_unit_test(corners_of_wide_ports_are_tried),
        cmocka_unit_test(a_short_sensitivity_list_is_a_difference),
        cmocka_unit_test(an_x_matches_anything_but_checks_nothing),
        cmocka_unit_test(the_source_runs_no_file_or_shell_task),
        cmocka_unit_test(only_pure_words_are_kept),
        cmocka_unit_test(a_source_that_no_simulator_reads_is_marked),
        cmocka_unit_test(a_saved_exploration_keeps_its_source_check),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
