/* Legal modules that Yosys misreads, refuses or trips over in some version. */
#include "tests/formats/drop_in.h"

#include <glob.h>

static outcome evaluate(const char *file, const char *command) {
    return OPTIMULT(file, "-c", command);
}

/* Each is read rightly, or refused with the inputs and both values. */
static void a_misread_module_gives_no_wrong_circuit(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"fill_ones_param", "eval a=31 b=31", "y=255"},
        {"func_const_arg", "eval a=3", "y=72"},
        {"lane_signed_product", "eval a=1 b=-8 lane=0", "y=248"},
        {"loop_sized_step", "eval a=-1", "y=-6"},
        {"real_coeff", "eval a=8", "y=6"},
        {"shift_by_minus_one", "eval a=15 b=15", "y=0"},
        {"typedef_packed_array", "eval a=59 b=45", "y=50"},
        {"wide_param_override", "eval a=1", "y=34359738368"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text path = {0};
        text_format(&path, "tests/data/misread/%s.v", cases[i][0]);
        unlink(drop_in_path());
        outcome ran = OPTIMULT(text_string(&path), "--set", SHORT_SEARCH, "-c", cases[i][1], "-o",
                               drop_in_path());
        assert_int_equal(access(drop_in_path(), F_OK) == 0, ran.status == 0);
        if (ran.status) {
            assert_contains(ran.errors, "differently: for a=");
            assert_contains(ran.errors, " the source gives y=");
            expect_outcome(ran, 1, "--set source-check=off");
        } else {
            assert_contains(ran.errors, "the source agrees");
            expect_outcome(ran, 0, cases[i][2]);
        }
        array_free(&path);
    }
}

static void legal_modules_are_replaced(void **state) {
    (void)state;
    static const char *const files[] = {
        "tests/data/legal/divide_by_constant.v", "tests/data/legal/int_cast.v",
        "tests/data/legal/loop_count_down.v",    "tests/data/legal/real_compare.v",
        "tests/data/legal/rom_coeff.v",          "tests/data/legal/shared_loop_index.v",
        "tests/data/legal/signed_cast_port.v",   "tests/data/misread/loop_sized_step.v"};
    for (uint32_t i = 0; i < COUNT_OF(files); i++)
        expect_drop_in(files[i], "array=auto", SHORT_SEARCH);
}

/* In Icarus its sum never leaves x. */
static void a_vector_may_feed_its_own_other_bits(void **state) {
    (void)state;
    outcome ran = evaluate("tests/data/legal/chained_slices.v", "eval a=15 b=9; status");
    assert_contains(ran.output, "source check: verilator");
    expect_outcome(ran, 0, "y=33");
}

/* In Icarus the two blocks wake each other for ever. */
static void blocks_that_share_an_index_may_share_a_vector(void **state) {
    (void)state;
    const char *path = scratch_file(
        "halves.v", "module m(input [3:0] a, output reg [3:0] y); integer k;\n"
                    "always @* for (k = 0; k < 2; k = k + 1) y[k] = a[3 - k];\n"
                    "always @* for (k = 2; k < 4; k = k + 1) y[k] = a[3 - k];\nendmodule");
    outcome ran = evaluate(path, "eval a=3; status");
    assert_null(strstr(ran.output, "source check: none"));
    expect_outcome(ran, 0, "y=12");
}

/* Yosys's own parser and Icarus Verilog 11 both drop the carry, against the standard. */
static void a_sum_at_a_wider_port_keeps_its_carry(void **state) {
    (void)state;
    const char *path = scratch_file(
        "wider.v", "module twice(input [4:0] p, output [5:0] r); assign r = 2 * p; endmodule\n"
                   "module m(input [3:0] a, b, output [5:0] y, z);\n"
                   "twice u(.r(y), .p(a + b)), v((a + b), z); endmodule");
    expect_outcome(OPTIMULT(path, "--set", "source-check=off", "-c", "eval a=15 b=1"), 0,
                   "y=32 z=32");
    outcome ran = evaluate(path, "eval a=15 b=1");
    expect_outcome(ran, ran.status ? 1 : 0, ran.status ? "source-check=verilator" : "y=32 z=32");
}

static void an_unused_module_may_be_broken(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("tests/data/legal/unused_module_blocks.v", "--top", "wanted", "-c",
                            "eval a=7 b=9"),
                   0, "y=63");
    const char *path = scratch_file(
        "broken.sv", "module bench;\n`define FACTOR 3 + \\\n 2\nclass c; endclass nonsense (\n"
                     "`ifdef NEVER\n wanted w(); `endif\nendmodule : bench\n"
                     "module wanted(input [3:0] a, output [7:0] y); assign y = a * (`FACTOR);\n"
                     "endmodule\n");
    outcome ran = evaluate(path, "eval a=7; status");
    assert_contains(ran.output, "source check: icarus");
    expect_outcome(ran, 0, "y=35");
}

static void newer_system_verilog_is_read_or_named(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"tests/data/legal/header_import.v", "eval a=5", "y=-15",
         ".v:3: Yosys's own parser does "
         "not take this import"},
        {"tests/data/legal/packed_lanes.v", "eval a=59 b=45", "y=50",
         ".v:2: Yosys's own parser does not take these packed arrays"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        outcome ran = evaluate(cases[i][0], cases[i][1]);
        if (ran.status)
            assert_contains(ran.errors, "a Yosys with read_slang");
        expect_outcome(ran, ran.status ? 2 : 0, cases[i][ran.status ? 3 : 2]);
    }
}

static void what_the_reader_takes_can_be_measured(void **state) {
    (void)state;
    glob_t found;
    require(!glob("tests/data/toolchain/*v", 0, NULL, &found));
    for (size_t i = 0; i < found.gl_pathc; i++) {
        outcome ran = OPTIMULT(found.gl_pathv[i], "--set", SHORT_SEARCH, "--json", "-c", "synth",
                               "-o", drop_in_path());
        expect_status(&ran, 0);
        assert_true(json_number_value(json_object_get(
                        json_object_get(outcome_reply(&ran, 0), "yosys"), "delay_ps")) > 0);
        assert_string_equal(field_string(outcome_reply(&ran, -1), "source_check"), "icarus");
        outcome_free(&ran);
    }
    globfree(&found);
}

static void the_header_is_never_a_directive(void **state) {
    (void)state;
    static const char *const names[] = {"synopsys_mul", "verilator_mul", "Synthesis"};
    for (uint32_t i = 0; i < COUNT_OF(names); i++) {
        text source = {0};
        text_format(&source,
                    "module %s(input [1:0] a, output [3:0] y); assign y = a * a; endmodule",
                    names[i]);
        const char *result = expect_drop_in(scratch_file("named.v", text_string(&source)),
                                            "array=auto", SHORT_SEARCH);
        expect_outcome(tool_run(NULL, NULL, ARGUMENTS("verilator", "--lint-only", result)), 0, "");
        char *written = file_contents(result);
        assert_int_equal(strncmp(written, "// module ", strlen("// module ")), 0);
        free(written);
        array_free(&source);
    }
}

/* The second reading holds each against Icarus on every input. */
static void division_by_a_constant_is_exact(void **state) {
    (void)state;
    static const int divisors[] = {1, 2, 3, 5, 7, 8, 10, 63, 64, 65, 127, 128, 129, 641};
    text ports = {0}, body = {0}, source = {0};
    for (uint32_t i = 0; i < COUNT_OF(divisors); i++) {
        int by = divisors[i];
        text_format(&ports, ", output [10:0] u%d, v%d, q%d, r%d, n%d, m%d", by, by, by, by, by, by);
        text_format(&body, "assign u%d = a / %d, v%d = a %% %d;\n", by, by, by, by);
        text_format(&body, "assign q%d = s / %d, r%d = s %% %d;\n", by, by, by, by);
        text_format(&body, "assign n%d = s / -%d, m%d = s %% -%d;\n", by, by, by, by);
    }
    text_format(&source,
                "module m(input [7:0] a, output [3:0] t%s);\nwire signed [7:0] s = a;\n"
                "assign t = a[3:0] * a[7:4] / 15;\n%sendmodule",
                text_string(&ports), text_string(&body));
    outcome ran = evaluate(scratch_file("divide.v", text_string(&source)), "status; eval a=255");
    assert_contains(ran.output, "source check: icarus");
    expect_outcome(ran, 0, "t=15 u1=255 v1=0 q1=2047 r1=0 n1=1 m1=0 u2=127 v2=1 q2=0 r2=2047");
    array_free(&ports);
    array_free(&body);
    array_free(&source);
}

static void narrow_operands_are_read(void **state) {
    (void)state;
    const char *path = scratch_file(
        "narrow.v", "module m(input signed s, input [2:0] a, output signed [3:0] q, output y);\n"
                    "wire [2:0] p = a * a; assign q = s / 4, y = s ? p[0] : 1'b0; endmodule");
    expect_outcome(evaluate(path, "eval s=-1 a=3"), 0, "q=0 y=1");
}

static void real_bounds_are_rounded_the_right_way(void **state) {
    (void)state;
    const char *path = scratch_file(
        "bounds.v", "module m #(parameter K = 3) (input [3:0] a, output reg [3:0] y);\n"
                    "always @* y = {a > K * 1.5, a >= 4.2, a < 4.2, a <= 4.7}; endmodule");
    expect_outcome(evaluate(path, "eval a=4; eval a=5"), 0, "y=3\na=5 gives y=12");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_misread_module_gives_no_wrong_circuit),
        cmocka_unit_test(legal_modules_are_replaced),
        cmocka_unit_test(a_vector_may_feed_its_own_other_bits),
        cmocka_unit_test(blocks_that_share_an_index_may_share_a_vector),
        cmocka_unit_test(a_sum_at_a_wider_port_keeps_its_carry),
        cmocka_unit_test(an_unused_module_may_be_broken),
        cmocka_unit_test(newer_system_verilog_is_read_or_named),
        cmocka_unit_test(what_the_reader_takes_can_be_measured),
        cmocka_unit_test(the_header_is_never_a_directive),
        cmocka_unit_test(division_by_a_constant_is_exact),
        cmocka_unit_test(narrow_operands_are_read),
        cmocka_unit_test(real_bounds_are_rounded_the_right_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
