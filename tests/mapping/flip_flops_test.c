/* Registers as a library's flip-flops: their behaviour in Icarus Verilog, their timing in OpenSTA,
 * and faults in their wiring. */
#include "tests/mapping/mapping.h"

#include "engine/formats/writers/cells.h"
#include "tests/support/exploring.h"
#include "tests/support/icarus.h"

#include <unistd.h>

static const char clocked[] = "tests/data/registers/clocked.v";

static const char ranked[] =
    "module ranked(input clk, flush, input [4:0] a, b, output reg [9:0] y, output reg [3:0] sum);\n"
    "reg [4:0] a_q, b_q; reg [9:0] product, square;\n"
    "always @(posedge clk) begin a_q <= a; b_q <= b; product <= a_q * b_q; square <= a_q * a_q;\n"
    "y <= product + square; sum <= flush ? 4'd0 : sum + product[5:2]; end endmodule\n";

typedef struct {
    const char *path;
    const char *boundary; /* for OpenSTA */
    double picoseconds;
} test_library;

static test_library usual_library(void) {
    return (test_library){
        cell_library_fallback(),
        "set_driving_cell -lib_cell INVX2 [all_inputs]; set_load 0.03 [all_outputs]", 1000};
}

static test_library inverting_library(void) {
    return (test_library){
        made_library("inverting.lib",
                     (library_recipe){CELLS_ALL | CELLS_FLIP_FLOPS, 100, .in_picofarads = true}),
        "set_driving_cell -lib_cell inv2 [all_inputs]; set_load 0.002 [all_outputs]", 100};
}

static outcome map_into(test_library library, const char *source, const char *setting) {
    outcome ran =
        OPTIMULT(source, "--map", "--liberty", library.path, "--json", "--set", "effort=low",
                 "--set", setting, "--set", "require-proof=on", "-o", scratch_path("cells.v"));
    expect_status(&ran, 0);
    return ran;
}

static void expect_same_as_cells(const char *source, test_library library) {
    expect_same_in_cells(source, scratch_path("cells.v"), library.path, true);
}

/* Frees the outcome. With a period of 0.01, the worst slack says how much longer it has to be. */
static void expect_least_period(outcome mapped, test_library library, const char *module) {
    text commands = {0};
    text_format(&commands,
                "create_clock -name c -period 0.01 clk\nset_input_delay 0 -clock c [all_inputs]\n"
                "set_output_delay 0 -clock c [all_outputs]\n%s\nreport_worst_slack -digits 5",
                library.boundary);
    outcome ran = opensta_run(library.path, module, text_string(&commands));
    const char *slack = strstr(ran.output, "worst slack");
    require(slack);
    expect_close(last_figure(mapped, "delay_ps"),
                 library.picoseconds * (0.01 - strtod(slack + strlen("worst slack"), NULL)));
    outcome_free(&ran);
    array_free(&commands);
}

static json_int_t figure_of(const outcome *ran, const char *name) {
    return field_number(outcome_reply(ran, -1), name);
}

static json_int_t instances_written(void) {
    char *contents = file_contents(scratch_path("cells.v"));
    json_int_t count = 0;
    for (const char *at = contents; (at = strstr(at, " (.")); at++)
        count++;
    free(contents);
    return count;
}

static void each_kind_of_register_becomes_flip_flops(void **state) {
    (void)state;
    outcome ran = map_into(usual_library(), clocked, "retime=off");
    assert_int_equal(figure_of(&ran, "flip_flops"), 25);
    assert_int_equal(figure_of(&ran, "cells"), instances_written());
    assert_true(scratch_has("cells.v", "DFFSR \\acc_reg[7] ") && !scratch_has("cells.v", "always"));
    expect_least_period(ran, usual_library(), "clocked");
    expect_same_as_cells(clocked, usual_library());
}

static void an_inverted_output_and_a_clear_serve_for_a_preset(void **state) {
    (void)state;
    const char *source = scratch_file(
        "m.v",
        "module m(input clk, rst_n, enable, input [3:0] a, b, output reg [7:0] acc, output [3:0] y);\n"
        "reg [3:0] inner; assign y = inner ^ a; always @(posedge clk) inner <= a + b;\n"
        "always @(posedge clk or negedge rst_n) if (!rst_n) acc <= 8'h35; else if (enable) acc <= acc + inner * b;\n"
        "endmodule\n");
    test_library library = inverting_library();
    outcome ran = map_into(library, source, "retime=off");
    assert_int_equal(figure_of(&ran, "flip_flops"), 12);
    assert_int_equal(figure_of(&ran, "cells"), instances_written());
    assert_false(scratch_has("cells.v", "scanned"));
    expect_least_period(ran, library, "m");
    expect_same_as_cells(source, library);
}

static void other_edges_and_clocks_reach_their_flip_flops(void **state) {
    (void)state;
    const char *source = scratch_file(
        "m.v",
        "module m(input clk, rst_n, gate, input [3:0] a, b, output reg [3:0] late, gated, slow, kept);\n"
        "reg half; wire cut = clk & gate; initial kept = 3;\n"
        "always @(negedge clk) late <= a * b; always @(posedge cut) gated <= a + b;\n"
        "always @(posedge clk or negedge rst_n) if (!rst_n) half <= 0; else half <= !half;\n"
        "always @(posedge half) slow <= a - b; always @(negedge clk) if (half) kept <= a;\nendmodule\n");
    test_library libraries[] = {usual_library(), inverting_library()};
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++) {
        outcome ran = map_into(libraries[i], source, "retime=off");
        assert_int_equal(figure_of(&ran, "flip_flops"), 13);
        outcome_free(&ran);
        expect_same_as_cells(source, libraries[i]);
    }
}

static void what_no_cell_can_be_stays_and_says_why(void **state) {
    (void)state;
    static const char every_kind[] = "tests/data/registers/every_kind.v";
    outcome ran = map_into(inverting_library(), every_kind, "retime=off");
    assert_contains(ran.output, "count stays behavioural: it has an initial value");
    assert_contains(ran.output, "loaded stays behavioural: it loads a signal asynchronously");
    assert_contains(
        ran.output,
        "both stays behavioural: the library has no usable flip-flop with such a reset");
    assert_int_equal(figure_of(&ran, "flip_flops"), 18);
    outcome_free(&ran);
    expect_same_as_cells(every_kind, inverting_library());
    ran = map_into(usual_library(), "tests/data/registers/passing.v", "dont-use=DFF*");
    assert_contains(ran.output, "latched stays behavioural: it is a latch");
    assert_contains(ran.output, "first.p stays behavioural: the library has no usable flip-flop");
    assert_contains(ran.output, "memories and black boxes");
    outcome_free(&ran);
}

static void latency_cuts_cells_by_their_delay(void **state) {
    (void)state;
    const char *late = scratch_file(
        "late.v", "module umul6(input [5:0] p, q, output reg [11:0] r, input clk); reg [11:0] s;\n"
                  "always @(posedge clk) begin s <= p * q; r <= s; end endmodule");
    test_library libraries[] = {usual_library(), inverting_library()};
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++) {
        double uncut = last_figure(map_into(libraries[i], "umul6", "latency=0"), "delay_ps");
        outcome ran = map_into(libraries[i], "umul6", "latency=2");
        assert_true(field_real(outcome_reply(&ran, -1), "delay_ps") < 0.65 * uncut);
        assert_int_equal(figure_of(&ran, "flip_flops"), figure_of(&ran, "registers"));
        expect_least_period(ran, libraries[i], "umul6");
        expect_same_as_cells(late, libraries[i]);
    }
}

static void adder_cells_are_cut_whole(void **state) {
    (void)state;
    const char *late = scratch_file(
        "late.v", "module umul5(input [4:0] p, q, output reg [9:0] r, input clk); reg [19:0] s;\n"
                  "wire [9:0] t = p * q; always @(posedge clk) {r, s} <= {s, t}; endmodule");
    test_library library = inverting_library();
    outcome ran = MAPPED("umul5", "--liberty", library.path, "--json", "--set", "latency=3",
                         "--set", "time-target=max", "-o", "cells.v");
    assert_true(scratch_has("cells.v", "    adder "));
    expect_least_period(ran, library, "umul5");
    expect_same_as_cells(late, library);
}

/* Bit 1 of a square is 0, so moving its register puts a constant on a cell. */
static void retiming_shortens_the_period(void **state) {
    (void)state;
    const char *source = scratch_file("ranked.v", ranked);
    test_library libraries[] = {usual_library(), inverting_library()};
    for (uint32_t i = 0; i < COUNT_OF(libraries); i++) {
        double before = last_figure(map_into(libraries[i], source, "retime=off"), "delay_ps");
        outcome ran = map_into(libraries[i], source, "retime=on");
        assert_true(field_real(outcome_reply(&ran, -1), "delay_ps") < 0.85 * before);
        assert_contains(ran.output, "sum stays where it is: it has a reset");
        expect_least_period(ran, libraries[i], "ranked");
        expect_same_as_cells(source, libraries[i]);
    }
}

/* The simulation starts with x in every flip-flop, and only a reset or an enable clears it. */
static void resets_and_enables_clear_unknown_values(void **state) {
    (void)state;
    const char *source = scratch_file(
        "m.v",
        "module m(input clk, flush, input [3:0] a, b, output reg [7:0] acc, held, output reg [5:0] sum, down);\n"
        "always @(posedge clk) if (a[0] ^ b[1]) held <= a * b + sum;\n"
        "always @(posedge clk) if (flush) {acc, sum, down} <= 20'h5a3c6;\n"
        "else begin acc <= acc + a * b; sum <= sum + acc[7:2]; down <= down - sum; end endmodule\n");
    static const char *const settings[] = {"wire-load=0", "wire-load=1", "wire-load=5",
                                           "time-target=max"};
    for (uint32_t i = 0; i < 2 * COUNT_OF(settings); i++) {
        test_library library = i % 2 ? usual_library() : inverting_library();
        outcome ran = map_into(library, source, settings[i / 2]);
        outcome_free(&ran);
        expect_same_as_cells(source, library);
    }
}

static void a_saved_run_goes_on_to_the_same_file(void **state) {
    (void)state;
    const char *source = scratch_file("ranked.v", ranked), *library = inverting_library().path;
    expect_outcome(MAPPED(source, "--liberty", library, "--set", "retime=on", "-c",
                          "run; write whole.v; back; save run.json; view timing"),
                   0, "set-up");
    expect_outcome(IN_SCRATCH("run.json", "-c", "run; write resumed.v"), 0, "flip-flops");
    char *whole = file_contents(scratch_path("whole.v")),
         *resumed = file_contents(scratch_path("resumed.v"));
    assert_string_equal(strstr(whole, "\nmodule"), strstr(resumed, "\nmodule"));
    free(whole);
    free(resumed);
}

static const char *replaced, *replacement; /* once in the file, by the linker's help */

typedef void printer(text *, const mapped_netlist *, const library_cell **, const design *,
                     const char *);
printer real_print __asm__("__real_cells_print"), faulty_print __asm__("__wrap_cells_print");

void faulty_print(text *out, const mapped_netlist *cells, const library_cell **bound,
                  const design *target, const char *header) {
    real_print(out, cells, bound, target, header);
    if (!replaced || !header)
        return;
    char *whole = text_release(out);
    const char *place = strstr(whole, replaced);
    require(place);
    text_format(out, "%.*s%s%s", (int)(place - whole), whole, replacement,
                place + strlen(replaced));
    free(whole);
}

static void expect_refusals(exploration *run, const char *const (*faults)[2], uint32_t count) {
    failure error;
    const char *path = scratch_path("faulty.v");
    unlink(path);
    for (uint32_t i = 0; i < count; i++) {
        replaced = faults[i][0];
        replacement = faults[i][1];
        if (exploration_write(run, exploration_best(run), path, &error))
            fail_test("%s for %s was written", replacement, replaced);
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_int_not_equal(access(path, F_OK), 0);
    }
    replaced = NULL;
    require_success(exploration_write(run, exploration_best(run), path, &error), error);
    exploration_free(run);
}

static void a_miswired_flip_flop_is_refused(void **state) {
    (void)state;
    static const char *const faults[][2] = {{"DFFPOSX1", "DFFNEGX1"},
                                            {"DFFSR", "DFFPOSX1"},
                                            {"DFFPOSX1", "NAND2X1"},
                                            {".CLK(clk)", ".CLK(set)"},
                                            {".CLK(clk), ", ""},
                                            {".R(1'b1)", ".R(1'b0)"},
                                            {".S(1'b1)", ".S(rst_n)"},
                                            {".R(1'b1), ", ""},
                                            {"NAND2X1", "NOR2X1"},
                                            {"output wire done", "output reg done"},
                                            {"    DFFPOSX1", "    // DFFPOSX1"}};
    expect_refusals(exploring_finish(clocked, "map=on effort=low"), faults, COUNT_OF(faults));
    static const char *const staged[][2] = {
        {"DFFPOSX1", "DFFNEGX1"}, {".CLK(clk)", ".CLK(p[0])"}, {"NAND2X1", "NOR2X1"}};
    expect_refusals(exploring_finish("umul4", "map=on effort=low latency=2"), staged,
                    COUNT_OF(staged));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_register_becomes_flip_flops),
        cmocka_unit_test(an_inverted_output_and_a_clear_serve_for_a_preset),
        cmocka_unit_test(other_edges_and_clocks_reach_their_flip_flops),
        cmocka_unit_test(what_no_cell_can_be_stays_and_says_why),
        cmocka_unit_test(latency_cuts_cells_by_their_delay),
        cmocka_unit_test(adder_cells_are_cut_whole),
        cmocka_unit_test(retiming_shortens_the_period),
        cmocka_unit_test(resets_and_enables_clear_unknown_values),
        cmocka_unit_test(a_saved_run_goes_on_to_the_same_file),
        cmocka_unit_test(a_miswired_flip_flop_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
