/* Netlists share and fold their gates, and are as fast as the delay model says. */
#include "engine/formats/source.h"
#include "engine/proof/builder.h"
#include "engine/proof/trial.h"
#include "tests/support/multipliers.h"
#include "tests/support/testing.h"

static void expect_function(design *target, const netlist *circuit) {
    failure error;
    xag gates = xag_of(circuit);
    require_success(trial_every_input(target, &gates, NULL, &error), error);
    xag_free(&gates);
}

static netlist build_terms(const char *source, const delay_model *model) {
    failure error;
    design *target = design_from_terms("terms.expr", source, &error);
    require_success(target, error);
    netlist circuit = netlist_build(target, &target->outputs, model);
    expect_function(target, &circuit);
    design_free(target);
    return circuit;
}

static void expect_size(const char *source, const delay_model *model, uint32_t gates,
                        uint32_t depth) {
    netlist circuit = build_terms(source, model);
    assert_int_equal(circuit.drivers.count, gates);
    assert_int_equal(netlist_depth(&circuit), depth);
    netlist_free(&circuit);
}

static void equal_gates_are_shared(void **state) {
    (void)state;
    expect_size("(& p0 p1) (& p1 p0) (| (~ p0) (~ p1)) (ha-c p0 p1)", &UNIT_DELAYS, 1, 1);
    expect_size("(^ p0 p1) (^ (~ p1) p0) (ha-s (~ p0) (~ p1))", &UNIT_DELAYS, 1, 1);
}

static void constants_fold_and_unread_gates_go(void **state) {
    (void)state;
    expect_size("(& (^ p0 p1) 0) (| p0 (~ p0)) (^ p1 1) (^ p0 p0) (& p1 p1)", &UNIT_DELAYS, 0, 0);
    expect_size("(fa-s p0 1 p1) (fa-c p0 0 p1)", &UNIT_DELAYS, 2, 1);
}

static void a_full_adder_takes_its_latest_operand_on_the_fast_pin(void **state) {
    (void)state;
    expect_size("(fa-s (& (& p0 p1) p2) p3 p4)", &UNIT_DELAYS, 4, 3);
    expect_size("(fa-c p3 (& (& p0 p1) p2) p4)", &UNIT_DELAYS, 6, 4);
}

static void a_carry_shares_the_xor_only_where_that_is_no_slower(void **state) {
    (void)state;
    const char *adder = "(fa-s p0 p1 p2) (fa-c p0 p1 p2)";
    expect_size(adder, &UNIT_DELAYS, 5, 3);
    expect_size(adder, &(delay_model){.xor_delay = 2 * GATE_DELAY}, 6, 3);
}

static void and_gates_alone_give_the_same_function(void **state) {
    (void)state;
    specimen built;
    specimen_build(&built, 6, PRODUCTS_BOOTH, TREE_COMPRESSORS, FINAL_CONDITIONAL_SUM);
    netlist circuit = netlist_build(built.target, &built.steps[1], &UNIT_DELAYS);
    netlist ands = netlist_to_ands(&circuit, NULL);
    EACH(index, ands.instances)
        assert_ptr_equal(ands.instances.items[index].type, &cell_types[CELL_AND]);
    expect_function(built.target, &ands);
    netlist_free(&circuit);
    netlist_free(&ands);
    specimen_free(&built);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_gates_are_shared),
        cmocka_unit_test(constants_fold_and_unread_gates_go),
        cmocka_unit_test(a_full_adder_takes_its_latest_operand_on_the_fast_pin),
        cmocka_unit_test(a_carry_shares_the_xor_only_where_that_is_no_slower),
        cmocka_unit_test(and_gates_alone_give_the_same_function),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
