/* Recognising adder cells by their function. */
#include "engine/formats/source.h"
#include "tests/support/exploring.h"
#include "tests/support/testing.h"
#include "views/circuit/equations.h"
#include "views/view.h"

/* `roles` names the cell output that each term is, or has "-" for one that is none. */
static void expect_roles(const char *terms, const char *roles) {
    failure error;
    options settings = options_default(true);
    design *target = design_from_terms("cells.expr", terms, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    require_success(run, error);
    view_state views = view_state_create();
    const equation_set *set = equations_of(run, &views);
    text found = {0};
    EACH(bit, set->outputs) {
        caption role = equation_role(set, set->outputs.items[bit]);
        text_format(&found, "%s%s", bit ? " " : "", *role.string ? role.string : "-");
    }
    assert_string_equal(text_string(&found), roles);
    array_free(&found);
    view_state_free(&views);
    exploration_free(run);
}

static void finds_adders_whatever_their_gates(void **state) {
    (void)state;
    expect_roles("(^ a b) (& a b)", "HA1.sum HA1.carry");
    expect_roles("(& (| a b) (~ (& a b))) (| (~ a) (~ b))", "HA1.sum ~HA1.carry");
    expect_roles("(^ a (^ b c)) (| (& a b) (& c (^ a b)))", "FA1.sum FA1.carry");
    expect_roles("(~ (^ (^ a c) b)) (& (| a b) (| c (& a b)))", "~FA1.sum FA1.carry");
}

static void leaves_other_gates_alone(void **state) {
    (void)state;
    expect_roles("(^ a b) (& a c)", "- -");
    expect_roles("(^ a (^ b c)) (| (& a b) (& c (| a d)))", "- -");
}

#define PARITY "(^ (^ a b) (^ c d))"

static void finds_both_kinds_of_fused_compressor(void **state) {
    (void)state;
    expect_roles("(^ " PARITY " e) (| (& " PARITY " e) (& (~ " PARITY
                 ") d)) (| (& a b) (& c (| a b)))",
                 "CP1.sum CP1.carry CP1.cout");
    expect_roles("(^ " PARITY " e) (| (& " PARITY " e) (& (~ " PARITY
                 ") (& (| a b) (| c d)))) (| (& a b) (& c d))",
                 "CP1.sum CP1.carry CP1.cout");
    /* One kind's carry with the other's carry-out does not add up. */
    expect_roles("(^ " PARITY " e) (| (& " PARITY " e) (& (~ " PARITY ") d)) (| (& a b) (& c d))",
                 "HA3.sum - -");
}

static void tells_the_triangle_adder_from_two_half_adders(void **state) {
    (void)state;
    expect_roles("(^ (& p2 q1) (& p1 q2)) (& (& p2 q2) (~ (& p1 q1))) (& (& p2 q1) (& p1 q2))",
                 "TA1[0] TA1[1] TA1[2]");
    expect_roles(
        "(^ (& p2 q1) (& p1 q2)) (^ (& p2 q2) (& (& p2 q1) (& p1 q2))) (& (& p2 q2) (& (& p2 q1) (& p1 q2)))",
        "HA1.sum HA2.sum HA2.carry");
    expect_roles("(^ c (& a b)) (& a (& b c))", "TA1[1] TA1[2]");
}

/* The second term is the paper's hand-made PA[3]. */
static void finds_the_p_adder(void **state) {
    (void)state;
    expect_roles("(^ (& (& p1 q1) (~ (& p0 q0))) (^ (& p2 q0) (& p0 q2)))\n"
                 "(& (& p2 q1) (| (& (& p0 q0) q2) (& p1 (^ q0 (& p0 q2)))))",
                 "PA1[1] PA1[3]");
}

static int role_value(const equation_set *set, cell_role role) {
    const adder_cell *used = &set->cells.cells.items[role.cell];
    const cell_type *shape = found_cell_type(used->kind);
    uint32_t total = 0;
    for (uint32_t at = 0; at < shape->input_count; at++)
        total += (uint32_t)(signal_value(&set->signals, used->operands[at].term) !=
                            used->operands[at].is_inverted)
                 << shape->input_columns[at];
    return (total >> role.output & 1) != role.is_inverted;
}

static void every_role_holds_in_an_optimised_design(void **state) {
    (void)state;
    exploration *run = exploring_finish("umul4", "ruleset=paper");
    view_state views = view_state_create();
    uint32_t checked = 0;
    array_resize(&views.inputs, 8);
    for (uint32_t inputs = 0; inputs < 256; inputs++) {
        EACH(bit, views.inputs)
            views.inputs.items[bit] = inputs >> bit & 1;
        const equation_set *set = equations_of(run, &views);
        EACH(position, set->cells.roles) {
            cell_role role = set->cells.roles.items[position];
            if (role.cell == NO_ID || set->cells.cells.items[role.cell].kind == FOUND_COMPRESSOR)
                continue;
            assert_int_equal(signal_value(&set->signals, set->signals.cone.order.items[position]),
                             role_value(set, role));
            checked++;
        }
    }
    assert_true(checked > 256);
    view_state_free(&views);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_adders_whatever_their_gates),
        cmocka_unit_test(leaves_other_gates_alone),
        cmocka_unit_test(finds_both_kinds_of_fused_compressor),
        cmocka_unit_test(tells_the_triangle_adder_from_two_half_adders),
        cmocka_unit_test(finds_the_p_adder),
        cmocka_unit_test(every_role_holds_in_an_optimised_design),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
