/* Other tools read what the writers write, and find the original's ports and function in it. */
#include "engine/formats/source.h"
#include "engine/formats/writers/behaviour.h"
#include "engine/formats/writers/print.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const char plain_module[] =
    "module plain(input signed [2:0] x, output [7:0] z, input signed [3:0] y, input s,\n"
    "             output [4:0] loose);\n"
    "  assign z = x * y;\n"
    "  assign loose = {1'b1, 1'b0, s, ~s, z[3]};\n"
    "endmodule\n";

static const char awkward_module[] =
    "module \\mul.v2 (input [0:2] \\begin , output signed [3:-2] n1, input [5:5] n_2,\n"
    "                input \\begin[0] , \\a#b , \\logic , \\1st , output \\o\\ );\n"
    "  assign n1 = \\begin * {n_2, \\begin[0] , \\a#b };\n"
    "  assign \\o\\ = \\logic ^ \\1st ;\n"
    "endmodule\n";

static design *load(const char *source) {
    failure error;
    design *target = design_load(source, NULL, NULL, &error);
    require_success(target, error);
    return target;
}

/* Writes out.v, out.blif, out.aig and out.aag in the scratch folder. */
static void write_every_format(const char *original) {
    const char *script = "run; write out.v; write out.blif; write out.aig; write out.aag";
    outcome ran = program_run(scratch_path("."), NULL,
                              ARGUMENTS(original, "--set", "ruleset=dadda", "-c", script));
    expect_outcome(ran, 0, "wrote out.aag");
}

static void run_yosys(const char *commands) {
    expect_outcome(tool_run(scratch_path("."), NULL, ARGUMENTS("yosys", "-q", "-p", commands)), 0,
                   "");
}

static void expect_equivalent(const char *command) {
    expect_outcome(tool_run(scratch_path("."), NULL, ARGUMENTS("yosys-abc", "-q", command)), 0,
                   "Networks are equivalent");
}

static void blif_and_aiger_equal_the_original_port_by_port(void **state) {
    (void)state;
    write_every_format(scratch_file("plain.v", plain_module));
    run_yosys("read_verilog plain.v; synth -noabc; aigmap; write_blif plain.blif; design -reset; "
              "read_aiger out.aag; write_blif ascii.blif");
    expect_equivalent("cec plain.blif out.blif");
    expect_equivalent("cec plain.blif out.aig");
    expect_equivalent("cec plain.blif ascii.blif");
}

static void expect_same_ports(const design *left, const design *right) {
    assert_string_equal(left->name, right->name);
    assert_int_equal(left->ports.count, right->ports.count);
    EACH(index, left->ports) {
        port first = left->ports.items[index], second = right->ports.items[index];
        assert_string_equal(first.name, second.name);
        assert_true(first.is_output == second.is_output && first.is_signed == second.is_signed);
        assert_true(first.msb == second.msb && first.lsb == second.lsb);
    }
}

static void ports_are_kept_whatever_they_are_called(void **state) {
    (void)state;
    const char *original = scratch_file("awkward.v", awkward_module);
    write_every_format(original);
    design *before = load(original), *after = load(scratch_path("out.v"));
    expect_same_ports(before, after);
    expect_same_in_icarus(before, original, scratch_path("out.v"));
    design_free(before);
    design_free(after);

    expect_equivalent("cec out.blif out.aig");
    char *blif = file_contents(scratch_path("out.blif"));
    assert_contains(blif, ".inputs begin[2] begin[1] begin[0] n_2 begin[0]? a?b logic 1st\n");
    free(blif);
}

static void verilog_has_a_header_and_one_wire_for_each_gate(void **state) {
    (void)state;
    failure error;
    design *target = design_from_terms("pair.expr", "(& p0 (~ p1)) (~ (^ p0 p1)) 1", &error);
    require_success(target, error);
    netlist circuit = netlist_build(target, &target->outputs, &UNIT_DELAYS);
    text out = {0};
    netlist_print(&out, &circuit, target, netlist_format_of("pair.V"), "first\rsecond\n");
    assert_string_equal(text_string(&out), "// first\n"
                                           "// second\n"
                                           "module pair (\n"
                                           "    input wire [1:0] p,\n"
                                           "    output wire [2:0] r\n"
                                           ");\n"
                                           "    wire n1 = p[0] & ~p[1];\n"
                                           "    wire n2 = p[0] ^ p[1];\n"
                                           "    assign r[0] = n1;\n"
                                           "    assign r[1] = ~n2;\n"
                                           "    assign r[2] = 1'b1;\n"
                                           "endmodule\n");
    array_free(&out);
    netlist_free(&circuit);
    design_free(target);
}

static void a_printed_specification_equals_its_source(void **state) {
    (void)state;
    const char *const originals[] = {
        scratch_file("awkward.v", awkward_module),
        "tests/data/rtl/complex_product.v",
        "tests/data/rtl/high_half.v",
        "tests/data/rtl/narrow_middle.v",
        "tests/data/rtl/pre_adder.v",
        "tests/data/rtl/signed_constant.v",
    };
    for (uint32_t index = 0; index < COUNT_OF(originals); index++) {
        design *target = load(originals[index]);
        text module = {0};
        behaviour_print(&module, target);
        expect_same_in_icarus(target, originals[index],
                              scratch_file("behaviour.v", text_string(&module)));
        array_free(&module);
        design_free(target);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blif_and_aiger_equal_the_original_port_by_port),
        cmocka_unit_test(ports_are_kept_whatever_they_are_called),
        cmocka_unit_test(verilog_has_a_header_and_one_wire_for_each_gate),
        cmocka_unit_test(a_printed_specification_equals_its_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
