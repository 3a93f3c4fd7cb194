/* Phase 3 with libraries as they come, and with what a designer asks of it. */
#include "tests/mapping/mapping.h"

#include <unistd.h>

static void a_library_may_come_in_parts_with_other_units(void **state) {
    (void)state;
    made_library("simple.lib", (library_recipe){CELLS_SIMPLE, 1, false, 0, 0});
    made_library("complex.lib", (library_recipe){CELLS_COMPLEX, 1000, true, 0, 0});
    made_library("whole.lib", (library_recipe){CELLS_ALL, 1, false, 0, 0});
    double whole = last_figure(MAPPED("usqr4", "--liberty", "whole.lib", "--json", "-o", "cells.v"),
                               "delay_ps");
    double parts = last_figure(MAPPED("usqr4", "--liberty", "complex.lib", "--liberty",
                                      "simple.lib", "--json", "-o", "cells.v"),
                               "delay_ps");
    assert_true(parts > 0.9 * whole && parts < 1.1 * whole);
    assert_true(scratch_has("cells.v", "    tie ") && scratch_has("cells.v", "(.LO(r[1]))"));
    expect_outcome(
        MAPPED("usqr4", "--liberty", "complex.lib", "--liberty", "simple.lib", "-o", "simple.lib"),
        2, "simple.lib");
    expect_outcome(MAPPED("usqr4", "--liberty", "complex.lib", "-o", "none.v"), 2,
                   "no usable inverter");
    assert_int_not_equal(access(scratch_path("none.v"), F_OK), 0);
}

static void nand_gates_and_inverters_are_enough(void **state) {
    (void)state;
    expect_outcome(
        MAPPED("usqr4", "--liberty",
               made_library("simple.lib", (library_recipe){CELLS_SIMPLE, 1, false, 0, 0}), "-o",
               "cells.v"),
        0, "");
    assert_true(scratch_has("cells.v", "assign r[1] = 1'b0;"));
}

static void banned_cells_are_left_out(void **state) {
    (void)state;
    expect_outcome(MAPPED("umul3", "-o", "cells.v"), 0, "");
    assert_true(scratch_has("cells.v", "NAND2X1") && scratch_has("cells.v", "INVX2 n"));
    expect_outcome(MAPPED("umul3", "--set", "dont-use=NAND*,INVX2", "-o", "cells.v"), 0, "");
    assert_false(scratch_has("cells.v", "    NAND") || scratch_has("cells.v", "INVX2 n"));
    expect_outcome(MAPPED("umul3", "-c", "run; set dont-use NAND*; run; write later.v"), 0, "");
    assert_false(scratch_has("later.v", "    NAND"));
}

static void options_that_cannot_serve_are_refused(void **state) {
    (void)state;
    expect_outcome(MAPPED("umul3", "--set", "dont-use=INV*", "-c", "status"), 2, "has no inverter");
    expect_outcome(MAPPED("umul3", "--set", "dont-use=NAND", "-c", "status"), 2, "no cell 'NAND'");
    expect_outcome(MAPPED("umul3", "--set", "driver=INVX3", "-c", "status"), 2, "try INVX");
    expect_outcome(MAPPED("umul3", "--set", "driver=NAND2X1", "-c", "status"), 2,
                   "no inverter or buffer");
    expect_outcome(IN_SCRATCH("umul3", "--set", "arrival=p=90ps", "-c", "status"), 2,
                   "needs a library");
}

static void the_librarys_limits_hold_or_are_reported(void **state) {
    (void)state;
    const library_recipe recipes[] = {
        {CELLS_ALL, 1, false, 0, 0}, {CELLS_ALL, 1, false, 3.2, 0}, {CELLS_ALL, 1, false, 0, 36}};
    double areas[COUNT_OF(recipes)];
    for (uint32_t i = 0; i < COUNT_OF(recipes); i++) {
        outcome ran = MAPPED("umul5", "--liberty", made_library("limits.lib", recipes[i]), "--set",
                             "time-target=max", "--json", "-c", "run");
        assert_int_equal(field_number(outcome_reply(&ran, -1), "overloads"), 0);
        areas[i] = last_figure(ran, "area");
    }
    if (areas[1] <= areas[0] || areas[2] <= areas[0])
        fail_test("the limits cost no area: %g and %g against %g", areas[1], areas[2], areas[0]);
    expect_outcome(MAPPED("umul2", "--liberty", made_library("limits.lib", recipes[1]), "--set",
                          "output-load=9", "-c", "run; verify"),
                   0, "BREAKS the library's max_capacitance");
}

static void a_time_target_trades_delay_for_area(void **state) {
    (void)state;
    outcome fastest = MAPPED("umul5", "--json", "-c", "run");
    double smallest =
        last_figure(MAPPED("umul5", "--set", "time-target=max", "--json", "-c", "run"), "area");
    outcome timely = MAPPED("umul5", "--set", "time-target=1300", "--json", "-o", "cells.v");
    const json_t *reply = outcome_reply(&timely, -1);
    assert_true(field_real(reply, "delay_ps") <= 1300 &&
                json_is_true(json_object_get(reply, "meets_target")));
    assert_true(smallest < field_real(reply, "area") &&
                field_real(reply, "area") < last_figure(fastest, "area"));
    /* 25 NORs and their 10 inverters, 15 full adders and 5 half adders. */
    assert_true(smallest <= 25 * 24 + 10 * 16 + 15 * 120 + 5 * 80);
    outcome_free(&timely);
    expect_outcome(IN_SCRATCH("umul3", "--set", "time-target=900", "-c", "run; verify"), 0,
                   "no effect without --map");
    expect_outcome(MAPPED("umul3", "--set", "time-target=10", "-c", "run; verify"), 0,
                   "MISSES the time-target of 10 ps");
}

static void odd_designs_come_out_proved(void **state) {
    (void)state;
    static const char *const designs[] = {
        "tests/data/rtl/all_shifted_out.v", "tests/data/rtl/one_bit.v",
        "tests/data/shapes/odd_ports.v", "tests/data/shapes/no_arithmetic.v",
        "tests/data/shapes/shared_product.v"};
    for (uint32_t i = 0; i < COUNT_OF(designs); i++)
        expect_outcome(OPTIMULT(designs[i], "--map", "--set", "effort=low", "--set",
                                "require-proof=on", "-o", scratch_path("cells.v")),
                       0, "");
    scratch_file(
        "wires.v",
        "module wires (input a, output x, y, z, w); assign {x, y, z, w} = {a, ~a, ~a, 1'b1}; endmodule\n");
    expect_outcome(
        MAPPED("wires.v", "-c",
               "run; write cells.v; view timing w; view timing x; dot cells.dot circuit"),
        0, ", 1 cell, right on every input");
}

static void depth_is_said_not_to_be_delay(void **state) {
    (void)state;
    outcome plain = OPTIMULT("samples/designs/usqr3.v", "-o", scratch_path("gates.v"));
    outcome mapped = OPTIMULT("samples/designs/usqr3.v", "--map", "-o", scratch_path("cells.v"));
    assert_contains(plain.errors, "depth in gates is not delay");
    assert_null(strstr(mapped.errors, "is not delay"));
    outcome_free(&plain);
    outcome_free(&mapped);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_library_may_come_in_parts_with_other_units),
        cmocka_unit_test(nand_gates_and_inverters_are_enough),
        cmocka_unit_test(banned_cells_are_left_out),
        cmocka_unit_test(options_that_cannot_serve_are_refused),
        cmocka_unit_test(the_librarys_limits_hold_or_are_reported),
        cmocka_unit_test(a_time_target_trades_delay_for_area),
        cmocka_unit_test(odd_designs_come_out_proved),
        cmocka_unit_test(depth_is_said_not_to_be_delay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
