/* Designs as their owners keep them: several files, flags, file lists, tables, and warnings. */
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <sys/stat.h>

static int make_project(void **state) {
    (void)state;
    require(!mkdir(scratch_path("my rtl"), 0700) && !mkdir(scratch_path("headers"), 0700));
    scratch_file("headers/bias.vh", "`ifndef BIAS\n`define BIAS 1\n`endif\n");
    scratch_file("my rtl/mul.v", "module mul #(parameter N = 1) (input [N-1:0] p, q,\n"
                                 "  output [2*N-1:0] bit); assign bit = p * q; endmodule\n");
    scratch_file("my rtl/top.sv",
                 "`include \"bias.vh\"\n"
                 "module top #(parameter W = 2, parameter MODE = \"plain\")\n"
                 "  (input logic [W-1:0] a, b, output logic [2*W:0] y);\n"
                 "  logic [2*W-1:0] p;\n  mul #(W) m(a, b, p);\n"
                 "`ifdef NEGATE\n  assign y = -p;\n`else\n"
                 "  assign y = MODE == \"twice\" ? 2 * p : p + `BIAS;\n`endif\nendmodule\n");
    scratch_file("my rtl/files.f", "// The sources\n+incdir+../headers\n+define+BIAS=5+OTHER\n"
                                   "mul.v /* in\n order */ -F more.f # last\n");
    scratch_file("my rtl/more.f", "-GW=4\r\n\"$RTL_FILE\"\r\n");
    return setenv("RTL_FILE", "top.sv", 1);
}

static void files_and_flags_make_one_design(void **state) {
    (void)state;
    outcome ran = IN_SCRATCH("my rtl/mul.v", "my rtl/top.sv", "-I", "headers", "-GW=3", "-DBIAS=7",
                             "-c", "eval a=7 b=5", "-o", "out.v");
    assert_contains(ran.errors, "the source agrees in Icarus");
    expect_outcome(ran, 0, "y=42");
    char *written = file_contents(scratch_path("out.v"));
    assert_contains(written, "// source flags: -DBIAS=7 -GW=3\n// source check: icarus\n");
    assert_contains(written, "output wire [6:0] y");
    free(written);
    expect_outcome(IN_SCRATCH("-Iheaders", "-D", "NEGATE", "-c",
                              "load 'my rtl/top.sv' 'my rtl/mul.v' -G W=3 top; eval a=1 b=1"),
                   0, "y=127");
    expect_outcome(
        IN_SCRATCH("-F", "my rtl/files.f", "-G", "MODE=\"twice\"", "-c", "eval a=15 b=3"), 0,
        "y=90");
}

static void a_file_list_is_read_from_its_own_folder(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("-F", scratch_path("my rtl/files.f"), "-c", "eval a=15 b=3"), 0,
                   "y=50");
    static const char *const inputs[] = {"headers/bias.vh", "my rtl/mul.v", "my rtl/more.f"};
    for (uint32_t i = 0; i < COUNT_OF(inputs); i++)
        expect_outcome(IN_SCRATCH("-F", "my rtl/files.f", "-o", inputs[i]), 2,
                       "overwrite an input");
}

static void bad_flags_and_lists_are_explained(void **state) {
    (void)state;
    static const char *const flags[][2] = {
        {"-GWIDTH=3", "has no parameter 'WIDTH'"},
        {"-GW=3); evil e(", "cannot set the parameter"},
        {"-GW", "cannot set the parameter"},
        {"-D1X", "cannot define '1X'"},
        {"-Iabsent", "absent: there is no such folder"},
        {"-Fabsent.f", "absent.f: cannot read it"},
        {"umul4", "give one, or only Verilog files"},
    };
    for (uint32_t i = 0; i < COUNT_OF(flags); i++)
        expect_outcome(IN_SCRATCH("-F", "my rtl/files.f", flags[i][0], "-c", "status"), 2,
                       flags[i][1]);
    static const char *const lists[][2] = {
        {"\nabsent.v", "bad.f:2: there is no file absent.v"},
        {"-y folder", "bad.f:1: cannot take '-y'"},
        {"\n\n${NOT_SET_AT_ALL}/a.v", "bad.f:3: the environment has no variable"},
        {"-f bad.f", "bad.f:1: file lists are nested"},
        {"-I", "bad.f:1: the list ends"},
        {"# nothing", "no design is named"},
    };
    for (uint32_t i = 0; i < COUNT_OF(lists); i++) {
        scratch_file("bad.f", lists[i][0]);
        expect_outcome(IN_SCRATCH("-F", "bad.f", "-c", "status"), 2, lists[i][1]);
    }
    expect_outcome(IN_SCRATCH("umul4", "-GW=1", "-c", "status"), 2, "no parameters for -G");
    expect_outcome(IN_SCRATCH("my rtl/top.sv", "-c", "status"), 2,
                   "top.sv:1:10: cannot find the included file \"bias.vh\"");
    expect_outcome(IN_SCRATCH("my rtl/top.sv", "-Iheaders", "-c", "status"), 2,
                   "top.sv:5: module 'mul' is not defined");
}

static void a_table_may_come_from_a_file(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"-DNAME=\"taps.hex\"", "-GUNUSED=0", "y=77"},
        {"-DNAME=FILE", "-GUNUSED=0", "y=77"},
        {"-DNAME=FILE", "-GFILE=\"other.hex\"", "y=14"},
    };
    scratch_file("my rtl/taps.hex", "03\r\n05\r\n0b\r\n10\r\n");
    scratch_file("my rtl/other.hex", "0 1 2 3");
    const char *path = scratch_file(
        "my rtl/rom.v", "module rom #(parameter FILE = \"taps.hex\", UNUSED = 1)\n"
                        "(input [1:0] k, input [2:0] x, output [7:0] y); reg [7:0] taps [0:3];\n"
                        "initial $readmemh(`NAME, taps); assign y = x * taps[k]; endmodule");
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        outcome ran = OPTIMULT(path, cases[i][0], cases[i][1], "-c", "eval k=2 x=7; status");
        expect_status(&ran, 0);
        assert_contains(ran.output, "source check: icarus");
        expect_outcome(ran, 0, cases[i][2]);
    }
    expect_outcome(OPTIMULT(path, "-DNAME=\"absent.hex\"", "-c", "status"), 2, "absent.hex");
}

static void expect_warning(const char *line, const char *part) {
    text source = {0};
    text_format(&source,
                "module m(input signed [3:0] a, b, output signed [7:0] y);\n\n%s\nendmodule\n"
                "module sub(input [3:0] p, q, output [7:0] r); assign r = p * q; endmodule",
                line);
    scratch_file("warned.v", text_string(&source));
    outcome ran = IN_SCRATCH("warned.v", "--top", "m", "--json", "-c", "status");
    expect_status(&ran, 0);
    assert_contains(ran.errors, "warned.v:3: warning: ");
    assert_contains(ran.errors, part);
    assert_true(json_array_size(json_object_get(outcome_reply(&ran, 0), "warnings")) > 0);
    outcome_free(&ran);
    array_free(&source);
}

static void warnings_come_with_their_line(void **state) {
    (void)state;
    expect_warning("assign t = a[0]; assign y = b + t;", "implicit");
    expect_warning("assign y = a * 2.0;", "real value");
    expect_warning("assign y = {b, a[5:2]};", "out of bounds");
    expect_warning("wire [3:0] idle; assign y = {idle, a};", "'idle', or a part of it, is used");
    expect_warning("sub u({a, b}, b, y);", " 8 ");
    expect_outcome(OPTIMULT("-c", "load tests/data/warned/silent_unconnected.v"), 0,
                   "silent_unconnected.v:3: warning: input port 'q'");
    outcome clean = OPTIMULT("samples/designs/filter.sv", "-c", "status");
    assert_string_equal(clean.errors, "");
    expect_outcome(clean, 0, "source check: icarus");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_and_flags_make_one_design),
        cmocka_unit_test(a_file_list_is_read_from_its_own_folder),
        cmocka_unit_test(bad_flags_and_lists_are_explained),
        cmocka_unit_test(a_table_may_come_from_a_file),
        cmocka_unit_test(warnings_come_with_their_line),
    };
    return cmocka_run_group_tests(tests, make_project, NULL);
}
