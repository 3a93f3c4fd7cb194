/* Designs with registers, latches, memories and black boxes keep them, and act the same in each
 * cycle. */
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const char every_kind[] = "tests/data/registers/every_kind.v";

/* Writes out.v, and returns its count of register bits. */
static json_int_t write_checked(const char *source) {
    outcome ran =
        OPTIMULT(source, "--json", "--set", "require-proof=on", "-o", scratch_path("out.v"));
    expect_status(&ran, 0);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "source_check"), "icarus");
    json_int_t registers = field_number(outcome_reply(&ran, -1), "registers");
    outcome_free(&ran);
    return registers;
}

static void expect_written(const char *const *parts) {
    char *written = file_contents(scratch_path("out.v"));
    for (; *parts; parts++)
        assert_contains(written, *parts);
    free(written);
}

static void every_kind_of_register_stays_under_its_name(void **state) {
    (void)state;
    assert_int_equal(write_checked(every_kind), 30);
    expect_same_over_cycles(every_kind, scratch_path("out.v"));
    expect_written(ARGUMENTS("output reg signed [9:0] acc", "reg [7:4] waiting;",
                             "initial count = 4'b1010;", "always @(posedge clk or negedge rst_n)",
                             "always @(negedge clk)"));
}

static void memories_latches_and_black_boxes_pass_through(void **state) {
    (void)state;
    static const char source[] = "tests/data/registers/passing.v";
    write_checked(source);
    expect_written(ARGUMENTS("table_", "(\"fast\")", "pad (", "always @*"));
    char *written = file_contents(scratch_path("out.v"));
    text whole = {0};
    text_format(
        &whole,
        "%smodule buffer #(parameter WIDTH = 1, NAME = 0) (input [3:0] i, output [3:0] o); endmodule\n",
        written);
    expect_same_over_cycles(source, scratch_file("whole.v", text_string(&whole)));
    array_free(&whole);
    free(written);
    expect_outcome(OPTIMULT(source, "-c", "status"), 0, "12 register bits");
}

static void an_accumulator_joins_its_product_in_one_array(void **state) {
    (void)state;
    const char *source = scratch_file(
        "mac.v", "module mac(input clk, rst, input [7:0] a, b, output reg [19:0] acc);\n"
                 "always @(posedge clk) acc <= rst ? 0 : acc + a * b; endmodule");
    outcome ran = OPTIMULT(source, "--json", "-o", scratch_path("out.v"));
    expect_status(&ran, 0);
    /* A product and then an adder would take 14 and 8. */
    assert_in_range(field_number(outcome_reply(&ran, -1), "depth"), 14, 17);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "formal");
    outcome_free(&ran);
    expect_same_over_cycles(source, scratch_path("out.v"));
}

static void awkward_registers_are_kept(void **state) {
    (void)state;
    static const struct {
        const char *body;
        json_int_t registers;
    } cases[] = {
        {"reg [3:0] s, t; always @(posedge clk) begin s <= a; t <= a; end assign y = s * t;", 8},
        {"reg [3:0] s; always @(posedge clk) s[1:0] <= a; always @(negedge clk) s[3:2] <= a + 1; assign y = s;",
         4},
        {"reg [3:0] s = 3; always @(posedge clk) s <= {s[2:0], s[3] ^ e}; assign y = s * a;", 4},
        {"reg [3:0] s; always @(posedge clk) if (e) s <= a; assign y = s;", 4},
        {"reg [3:0] s, s_next; always @(posedge clk) begin s_next <= a; s <= s_next; end assign y = s;",
         8},
        {"reg [3:0] \\s+t ; always @(posedge clk) \\s+t <= a * a; assign y = ~\\s+t ;", 4},
        {"reg [3:0] s, t; always @(posedge clk) begin t <= t + t; s <= a; if (t == 9) s <= 1; end assign y = s;",
         8},
        {"reg [3:0] s; always @* if (e) s = a * 3; assign y = s;", 4},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text module = {0};
        text_format(&module,
                    "module m(input clk, e, input [3:0] a, output [3:0] y);\n%s\nendmodule\n",
                    cases[i].body);
        const char *source = scratch_file("m.v", text_string(&module));
        assert_int_equal(write_checked(source), cases[i].registers);
        expect_same_over_cycles(source, scratch_path("out.v"));
        array_free(&module);
    }
}

static void a_saved_exploration_keeps_its_storage(void **state) {
    (void)state;
    static const char *const sources[] = {every_kind, "tests/data/registers/passing.v"};
    for (uint32_t i = 0; i < COUNT_OF(sources); i++) {
        text commands = {0};
        text_format(&commands, "run; save %s; write %s", scratch_path("saved.json"),
                    scratch_path("first.v"));
        expect_outcome(OPTIMULT(sources[i], "-c", text_string(&commands)), 0, "register bits");
        expect_outcome(IN_SCRATCH("saved.json", "-c", "write second.v"), 0, "register bits");
        char *first = file_contents(scratch_path("first.v")),
             *second = file_contents(scratch_path("second.v"));
        assert_string_equal(strstr(first, "\nmodule"), strstr(second, "\nmodule"));
        free(first);
        free(second);
        array_free(&commands);
    }
}

/* Never to be made again. */
static void a_stored_file_with_registers_still_opens(void **state) {
    (void)state;
    expect_outcome(OPTIMULT("tests/data/saved/version-2-registers.json", "-c", "back", "-o",
                            scratch_path("out.v")),
                   0, "");
    expect_written(ARGUMENTS("initial late = 2'b01;", "if (!rst_n) acc <= 4'b0010;",
                             "always @(negedge clk)", "words [0:1];"));
}

static void formats_without_registers_are_refused(void **state) {
    (void)state;
    expect_outcome(OPTIMULT(every_kind, "-o", scratch_path("out.blif")), 2,
                   "written only as Verilog");
    expect_outcome(OPTIMULT("umul3", "--set", "latency=1", "-o", scratch_path("out.aig")), 2,
                   "written only as Verilog");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_register_stays_under_its_name),
        cmocka_unit_test(memories_latches_and_black_boxes_pass_through),
        cmocka_unit_test(an_accumulator_joins_its_product_in_one_array),
        cmocka_unit_test(awkward_registers_are_kept),
        cmocka_unit_test(a_saved_exploration_keeps_its_storage),
        cmocka_unit_test(a_stored_file_with_registers_still_opens),
        cmocka_unit_test(formats_without_registers_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
