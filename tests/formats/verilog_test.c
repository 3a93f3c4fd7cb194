/* Reading Verilog: what merges into one word, what is kept of the ports, and what is refused. */
#include "engine/formats/source.h"
#include "engine/formats/verilog/crosscheck.h"
#include "tests/formats/described.h"
#include "tests/support/program.h"

#include <sys/stat.h>

static design *load(const char *path, const char *top) {
    failure error;
    design *target = design_load(path, top, NULL, &error);
    require_success(target, error);
    return target;
}

static void expect_module(const char *source, const char *ports, const char *terms) {
    expect_design(load(scratch_file("module.sv", source), NULL), ports, terms);
}

static void expect_refusal(const char *source, const char *top, const char *part) {
    failure error;
    assert_null(design_load(scratch_file("bad.v", source), top, NULL, &error));
    assert_int_equal(error.kind, FAILURE_INPUT);
    assert_contains(error.message, part);
}

/* The number of words in a module: each gets one array and one final adder. */
static uint32_t count_words(const char *source) {
    design *target = load(scratch_file("module.sv", source), NULL);
    term_cone cone = {0};
    term_cone_add_words(&cone, &target->terms, &target->outputs);
    uint32_t count = 0;
    EACH(i, cone.order)
        count += term_symbol(&target->terms, cone.order.items[i]) == OP_TRUNC;
    term_cone_free(&cone);
    design_free(target);
    return count;
}

static void signs_and_widths_become_rows(void **state) {
    (void)state;
    expect_module("module m(input signed [1:0] a, b, c, output [3:0] y); assign y = a * b - c;"
                  "endmodule",
                  NULL,
                  "(trunc 4 (sum (* (row a1 a1 a1 a0) (row b1 b1 b1 b0)) "
                  "(neg 4 (row c1 c1 c1 c0))))");
    expect_module("module m(input [1:0] a, output [5:0] y); wire [31:0] t = a ** 2; assign y = t;"
                  "endmodule",
                  NULL, "(trunc 4 (* (row a1 a0) (row a1 a0))) 0 0");
    expect_module("module m(input [1:0] a, b, output [2:0] y); assign y = 3 * a + b - a - b;"
                  "endmodule",
                  NULL, "0 a0 a1");
}

static void sums_merge_where_no_bit_is_lost(void **state) {
    (void)state;
    static const struct {
        const char *wire;
        uint32_t words;
    } cases[] = {
        {"wire signed [7:0] t = a * b;", 1},
        {"wire signed [6:0] t = a * b;", 2},
        {"wire [7:0] t = a * b;", 2},
        {"wire [6:0] t = a * a;", 1},
        {"wire signed [4:0] s = a - b; wire signed [8:0] t = s * 4'sd5;", 1},
        {"wire signed [7:0] s = a * b; wire signed [9:0] t = {s, c[1:0]};", 1},
        {"wire signed [7:0] s = a * b; wire signed [9:0] t = p[0] ? s - a : s;", 1},
        {"wire signed [7:0] s = a * b; wire signed [9:0] t = s[3] ? s - a : s;", 3},
        {"wire [127:0] t = p * q;", 1},
        {"wire [126:0] t = p * q;", 2},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text source = {0};
        text_format(&source,
                    "module m(input signed [3:0] a, b, c, input [63:0] p, q, output [139:0] y);"
                    "%s assign y = t + c; endmodule",
                    cases[i].wire);
        if (count_words(text_string(&source)) != cases[i].words)
            fail_test("not %u words with %s", cases[i].words, cases[i].wire);
        array_free(&source);
    }
}

static void ports_are_kept_as_declared(void **state) {
    (void)state;
    design *target =
        load(scratch_file("odd.v", "module \\1;m (\\a+b , bit, \\2c , y, \\\xc3\xa9 );\n"
                                   "  input [0:1] \\a+b ; input signed [0:0] bit;\n"
                                   "  input [2:-1] \\2c ; input \\\xc3\xa9 ;\n"
                                   "  output [8:5] y;\n"
                                   "  assign y[7:5] = {1'bx, \\a+b [0], 1'b1};\n"
                                   "endmodule"),
             NULL);
    assert_string_equal(target->name, "1;m");
    expect_design(target, "a+b[0:1] signed bit[0:0] 2c[2:-1] output y[8:5] \xc3\xa9", "1 a+b0 0 0");
}

static void typed_ports_keep_their_order_and_signs(void **state) {
    (void)state;
    expect_module(
        "package k; typedef logic signed [4:0] word; endpackage\n"
        "module m(input signed [3:0] s, input [0:0] one, input [0:3] up, input k::word t,"
        "input integer i, input c, output signed [8:5] y); assign y = s; endmodule",
        "signed s[3:0] one[0:0] up[0:3] signed t[4:0] signed i[31:0] c output signed y[8:5]", NULL);
}

static void the_top_module_is_found_or_asked_for(void **state) {
    (void)state;
    static const char inner[] =
        "module inner #(parameter W = 1)(input [W-1:0] a, output y);"
        "assign y = &a; endmodule\n"
        "module outer(input [1:0] a, output y); inner #(2) i(a, y); endmodule\n"
        "module bench; wire y; outer o(2'b0, y); endmodule\n";
    expect_module(inner, "a[1:0] output y", "(& a0 a1)");
    text two = {0};
    text_format(&two, "%smodule other(input a, output y); assign y = ~a; endmodule", inner);
    expect_refusal(text_string(&two), NULL, "choose with --top: other, outer");
    expect_refusal(text_string(&two), "x; shell", "no module 'x; shell'");
    expect_design(load(scratch_path("bad.v"), "inner"), "a[0:0] output y", "a0");
    array_free(&two);
}

static void includes_and_odd_files_are_read(void **state) {
    (void)state;
    require(!mkdir(scratch_path("a \"folder\""), 0700));
    scratch_file("a \"folder\"/width.vh",
                 "\xef\xbb\xbf`include \"../gate.vh\" // \xe9\r`define W 2");
    scratch_file("gate.vh", "`define GATE ^\n");
    const char *path = scratch_file("a \"folder\"/-it's.V",
                                    "`include \"width.vh\"\r\nmodule\xc2\xa0m(input [`W-1:0] a,\r\n"
                                    "\toutput y); assign y = `GATE a; endmodule // end");
    expect_design(load(path, NULL), "a[1:0] output y", "(^ a0 a1)");
    scratch_file("gate.vh", "\n\nnonsense\n");
    failure error;
    assert_null(design_load(path, NULL, NULL, &error));
    assert_contains(error.message, "gate.vh:3: syntax error");
}

static void other_constructs_are_refused_with_their_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"wire s, t; assign s = ~t; assign t = !s; assign y = s;", "this is part of a loop"},
        {"assign y = y + a;", "this is part of a loop"},
        {"assign y = {y[2:0], y[3]} ^ a;", "this is part of a loop"},
        {"assign y = c ? a : 4'bz;", "this is a tri-state driver"},
        {"assign y = a ** a;", "this is a power"},
        {"absent i(a, y);", "module 'absent' is not defined"},
        {"assign y = a * typo;", "'typo' is neither declared nor driven"},
        {"assign y = a +;", "syntax error"},
        {"wire [999:0] s = a * a; assign y = s[999:996];", "this arithmetic has 1000 bits"},
        {"wire [399:0] s = {50{a}} * a; assign y = s[203:200];", "a factor has 200 bits"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text source = {0}, wanted = {0};
        text_format(&source, "module m(input c, input [3:0] a, output [3:0] y);\n\n%s\nendmodule",
                    cases[i][0]);
        text_format(&wanted, "bad.v:3: %s", cases[i][1]);
        expect_refusal(text_string(&source), NULL, text_string(&wanted));
        array_free(&source);
        array_free(&wanted);
    }
    expect_refusal("module m(input a,\ninout b); assign b = a; endmodule", NULL,
                   "bad.v:2: 'b' is an inout");
    expect_refusal("module m(input [99999:0] a, output y); assign y = a[0]; endmodule", NULL,
                   "beyond the limit");
    expect_refusal("module m(input a, output y); assign y = a; assign y = 0; endmodule", NULL,
                   "y has more than one driver");
    expect_refusal("\n`include \"absent.vh\"", NULL, "bad.v:2:10: cannot find the included file");
    expect_refusal("// nothing", NULL, "there is no module");
}

static void a_refusal_in_a_submodule_is_shown_where_it_is(void **state) {
    (void)state;
    expect_refusal("module m(input [3:0] a, output [3:0] y); inner i(a, y); endmodule\n"
                   "module inner(input [3:0] a, output [3:0] y);\n"
                   "  assign y = a ** a;\nendmodule",
                   NULL, "bad.v:3: this is a power");
}

static void expect_with_yosys(const char *script, const char *part) {
    if (script)
        require(!chmod(scratch_file("yosys", script), 0700));
    text path = {0};
    text_format(&path, "PATH=%s", scratch_path(""));
    expect_outcome(tool_run(NULL, NULL,
                            ARGUMENTS("env", "-u", "YOSYS", text_string(&path), program_path(),
                                      "samples/designs/umul3.v", "-c", "status")),
                   2, part);
    array_free(&path);
}

static void a_missing_or_failing_yosys_is_explained(void **state) {
    (void)state;
    expect_with_yosys(NULL, "install the package yosys");
    expect_with_yosys("#!/bin/sh\necho broken >&2; exit 9", "yosys failed with status 9: broken");
    expect_with_yosys("#!/bin/sh\nexit 0", "cannot read the netlist");
    expect_with_yosys("#!/bin/sh\necho 'Yosys 0.9 (git sha1 1979e0b)'",
                      "Yosys 0.9 is too old to read Verilog with; install 0.23");
    expect_with_yosys("#!/bin/sh\nkill -XCPU $$", "seconds to read it, the limit");
}

static void the_crosscheck_catches_wrong_terms(void **state) {
    (void)state;
    failure error;
    design *target = design_from_terms("or.expr", "(| a b)", &error);
    require_success(target, error);
    uint32_t nets[] = {2, 3, 4, NET_ZERO};
    rtl_cell cell = {
        RTL_OR, {{nets, 1, 0}, {nets + 1, 1, 0}, {nets + 3, 1, 0}}, {nets + 2, 1, 0}, NULL};
    rtl_module flat = {{&cell, 1, 0}, {nets, 2, 0}, {nets + 2, 1, 0}, 5};
    require_success(crosscheck(target, &flat, "or.v", &error), error);
    cell.kind = RTL_ADD;
    assert_false(crosscheck(target, &flat, "or.v", &error));
    assert_int_equal(error.kind, FAILURE_CHECK);
    assert_contains(error.message, "a=1 b=1");
    design_free(target);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signs_and_widths_become_rows),
        cmocka_unit_test(sums_merge_where_no_bit_is_lost),
        cmocka_unit_test(ports_are_kept_as_declared),
        cmocka_unit_test(typed_ports_keep_their_order_and_signs),
        cmocka_unit_test(the_top_module_is_found_or_asked_for),
        cmocka_unit_test(includes_and_odd_files_are_read),
        cmocka_unit_test(other_constructs_are_refused_with_their_line),
        cmocka_unit_test(a_refusal_in_a_submodule_is_shown_where_it_is),
        cmocka_unit_test(a_missing_or_failing_yosys_is_explained),
        cmocka_unit_test(the_crosscheck_catches_wrong_terms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
