/* The netlists of phase 3 as OpenSTA, Yosys and Icarus Verilog read them. */
#include "tests/mapping/mapping.h"

#include "engine/logic/liberty/library.h"

/* `setup` is in the library's units, and so is the result. */
static double opensta_delay(const char *library, const char *module, const char *setup) {
    text script = {0};
    text_format(
        &script,
        "create_clock -name c -period 1\n"
        "set_input_delay 0 -clock c [all_inputs]\nset_output_delay 0 -clock c [all_outputs]\n%s\nreport_checks -digits 5",
        setup);
    outcome ran = opensta_run(library, module, text_string(&script));
    const char *place = strstr(ran.output, "data arrival time");
    if (!place)
        fail_test("%s%s", ran.output, ran.errors);
    while (place[-1] != '\n')
        place--;
    double found = strtod(place, NULL);
    outcome_free(&ran);
    array_free(&script);
    return found;
}

static void the_timer_agrees_with_opensta_in_osu018(void **state) {
    (void)state;
    static const char usual[] =
        "set_driving_cell -lib_cell INVX2 [all_inputs]; set_load 0.03 [all_outputs]";
    double ours = last_figure(MAPPED("smul4", "--json", "-o", "cells.v"), "delay_ps");
    expect_close(ours, 1000 * opensta_delay(cell_library_fallback(), "smul4", usual));
    assert_true(scratch_has("cells.v", "signed"));
    ours = last_figure(MAPPED("umul4", "--json", "-o", "cells.v", "--set", "driver=BUFX4", "--set",
                              "output-load=7.5", "--set", "arrival=q=400ps", "--set",
                              "time-target=max"),
                       "delay_ps");
    expect_close(
        ours,
        1000 *
            opensta_delay(
                cell_library_fallback(), "umul4",
                "set_driving_cell -lib_cell BUFX4 [all_inputs]; set_load 0.0075 [all_outputs]; set_input_delay 0.4 -clock c [get_ports q*]"));
}

static void the_timer_agrees_on_conditional_and_chained_arcs_in_any_units(void **state) {
    (void)state;
    const char *library =
        made_library("slow.lib", (library_recipe){CELLS_ALL, 100, .in_picofarads = true});
    double ours = last_figure(MAPPED("umul5", "--liberty", library, "--json", "-o", "cells.v",
                                     "--set", "time-target=max", "--set", "output-load=3"),
                              "delay_ps");
    assert_true(scratch_has("cells.v", "    adder "));
    expect_close(
        ours,
        100 * opensta_delay(
                  library, "umul5",
                  "set_driving_cell -lib_cell inv2 [all_inputs]; set_load 0.003 [all_outputs]"));
}

/* Yosys checks the netlist with the library's functions, and OpenSTA times it with 3 fF a pin. */
static void the_timer_agrees_with_wire_loads(void **state) {
    (void)state;
    double ours =
        last_figure(MAPPED("umul4", "--json", "-o", "cells.v", "--set", "wire-load=3"), "delay_ps");
    outcome ran = tool_run(
        NULL, NULL,
        ARGUMENTS("tests/bench/timecells", "samples/designs/umul4.v", scratch_path("cells.v")));
    expect_status(&ran, 0);
    char *at = strstr(ran.output, "\texhaustive\t");
    require(at);
    at += strlen("\texhaustive\t");
    double figures[4];
    for (uint32_t i = 0; i < COUNT_OF(figures); i++)
        figures[i] = strtod(at, &at);
    expect_close(ours, figures[3]);
    assert_true(figures[2] < 0.98 * ours);
    outcome_free(&ran);
}

static void icarus_runs_it_with_the_cells_models(void **state) {
    (void)state;
    expect_outcome(MAPPED("smul3", "-o", "cells.v"), 0, "");
    scratch_file(
        "bench.v",
        "module bench; reg signed [2:0] p, q; wire signed [5:0] r; integer i, right = 0;\n"
        "smul3 tested (p, q, r);\n"
        "initial begin for (i = 0; i < 64; i = i + 1) begin {p, q} = i; #100;\n"
        "right = right + (tested.r == p * q); end $display(\"%0d right\", right); end endmodule\n");
    expect_outcome(
        tool_run(
            scratch_path(""), NULL,
            ARGUMENTS(
                "sh", "-c",
                "iverilog -s bench -o bench cells.v bench.v /usr/share/qflow/tech/osu018/osu018_stdcells.v && vvp bench")),
        0, "64 right");
}

static void it_beats_abc_on_its_own_gates(void **state) {
    (void)state;
    outcome plain = IN_SCRATCH("umul6", "--json", "-c", "run; synth");
    outcome ours = MAPPED("umul6", "--json", "-c", "run; status; synth");
    const json_t *by_abc = json_object_get(outcome_reply(&plain, -1), "optimult"),
                 *own = json_object_get(outcome_reply(&ours, -1), "optimult");
    assert_true(field_real(own, "delay_ps") == field_real(outcome_reply(&ours, -2), "delay_ps"));
    assert_true(field_real(own, "delay_ps") < 0.9 * field_real(by_abc, "delay_ps"));
    outcome_free(&plain);
    outcome_free(&ours);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_timer_agrees_with_opensta_in_osu018),
        cmocka_unit_test(the_timer_agrees_on_conditional_and_chained_arcs_in_any_units),
        cmocka_unit_test(the_timer_agrees_with_wire_loads),
        cmocka_unit_test(icarus_runs_it_with_the_cells_models),
        cmocka_unit_test(it_beats_abc_on_its_own_gates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
