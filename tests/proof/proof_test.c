/* The checker proves right circuits, and trusts no hint. */
#include "engine/logic/terms/rows.h"
#include "tests/support/multipliers.h"
#include "tests/support/testing.h"

static void expect_proof(specimen *built, proof_kind expected) {
    failure error = {0};
    proof_kind proof = proof_check(built->target, &built->circuit, &built->trail, NULL, &error);
    if (proof != expected)
        fail_test("%s: %s, not %s. %s", built->target->name, proof_name(proof),
                  proof_name(expected), error.message);
    specimen_free(built);
}

static void small_designs_are_tried_on_every_input(void **state) {
    (void)state;
    const uint32_t widths[] = {1, 3, 12};
    for (uint32_t index = 0; index < COUNT_OF(widths); index++) {
        specimen built;
        specimen_build(&built, widths[index], PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
        expect_proof(&built, PROOF_EXHAUSTIVE);
    }
}

static void every_kind_of_array_tree_and_adder_is_proved(void **state) {
    (void)state;
    for (product_style products = 0; products <= PRODUCTS_BLOCKS; products++)
        for (tree_style tree = 0; tree <= TREE_COUNTERS; tree++) {
            specimen built;
            specimen_build(&built, 16, products, tree, (products + tree) % 3);
            expect_proof(&built, PROOF_FORMAL);
        }
}

static void results_wider_than_a_machine_word_are_proved(void **state) {
    (void)state;
    specimen built;
    specimen_build(&built, 38, PRODUCTS_BOOTH, TREE_COMPRESSORS, FINAL_SKLANSKY);
    expect_proof(&built, PROOF_FORMAL);
}

static void bad_hints_beside_good_ones_cost_nothing(void **state) {
    (void)state;
    specimen built;
    specimen_build(&built, JUST_TOO_WIDE, PRODUCTS_AND, TREE_CELLS, FINAL_KOGGE_STONE);
    term_store *terms = &built.target->terms;
    term_id specification = built.target->outputs.items[0].term;
    array_push(&built.trail.witnesses, specification);
    array_push(&built.trail.witnesses, term_input(terms, 0));
    array_push(&built.trail.witnesses, make_with_amount(terms, OP_NEGATE, 9, specification));

    word_list miswired = {0}, short_of_bits = {built.steps[0].items, 3, 3};
    array_append(&miswired, built.steps[0]);
    miswired.items[9] = miswired.items[8];
    array_push(&built.trail.steps, &built.target->outputs);
    array_push(&built.trail.steps, &short_of_bits);
    array_push(&built.trail.steps, &miswired);
    expect_proof(&built, PROOF_FORMAL);
    array_free(&miswired);
}

/* The witness's first row x is spelt -(~x + 1). */
static void a_witness_may_subtract(void **state) {
    (void)state;
    enum { WIDTH = 2 * JUST_TOO_WIDE };
    specimen built;
    specimen_build(&built, JUST_TOO_WIDE, PRODUCTS_SIGNED, TREE_COMPRESSORS, FINAL_SKLANSKY);
    term_store *terms = &built.target->terms;
    term_id *witness = &built.trail.witnesses.items[0];
    id_span rows = term_children(terms, term_children(terms, *witness).items[1]);
    term_id first = rows.items[0], second = rows.items[1], inverted[WIDTH];
    for (uint32_t bit = 0; bit < WIDTH; bit++)
        inverted[bit] = term_make(terms, OP_NOT, SPAN(term_children(terms, first).items[bit]));
    term_id complement = term_make(terms, OP_ROW, (id_span){inverted, WIDTH});
    term_id opposite = term_make(terms, OP_ADD, SPAN(complement, term_constant(terms, 1)));
    first = make_with_amount(terms, OP_NEGATE, WIDTH, opposite);
    *witness = term_make(terms, OP_ADD, SPAN(first, second));
    expect_proof(&built, PROOF_FORMAL);
}

static void without_a_witness_a_right_circuit_is_only_sampled(void **state) {
    (void)state;
    specimen built;
    specimen_build(&built, JUST_TOO_WIDE, PRODUCTS_SIGNED, TREE_COMPRESSORS, FINAL_SKLANSKY);
    built.trail.witnesses.count = 0;
    expect_proof(&built, PROOF_SAMPLED);
}

static void a_cancelled_check_proves_nothing(void **state) {
    (void)state;
    const volatile sig_atomic_t raised = 1;
    for (uint32_t width = 4; width <= 16; width += 12) {
        specimen built;
        specimen_build(&built, width, PRODUCTS_AND, TREE_CELLS, FINAL_SKLANSKY);
        failure error = {0};
        assert_int_equal(proof_check(built.target, &built.circuit, &built.trail, &raised, &error),
                         PROOF_NONE);
        assert_int_equal(error.kind, FAILURE_INTERRUPTED);
        specimen_free(&built);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_designs_are_tried_on_every_input),
        cmocka_unit_test(every_kind_of_array_tree_and_adder_is_proved),
        cmocka_unit_test(results_wider_than_a_machine_word_are_proved),
        cmocka_unit_test(bad_hints_beside_good_ones_cost_nothing),
        cmocka_unit_test(a_witness_may_subtract),
        cmocka_unit_test(without_a_witness_a_right_circuit_is_only_sampled),
        cmocka_unit_test(a_cancelled_check_proves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
