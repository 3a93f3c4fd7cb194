/* The checker takes a part's circuit from a lemma only once it has proved it, and only for the
 * terms that it was proved for. */
#include "engine/formats/source.h"
#include "engine/proof/lemmas.h"
#include "engine/proof/trial.h"
#include "tests/support/multipliers.h"
#include "tests/support/testing.h"

#include "engine/logic/terms/lemma.h"

static design *design_of(const char *source) {
    failure error = {0};
    design *target = design_from_terms("test.expr", source, &error);
    require_success(target, error);
    return target;
}

/* A lemma that `shape` is `gates`, on some terms of the target. Both are over p0, p1 and so on. */
static term_id lemma_of(design *target, id_span leaves, const char *shape, const char *gates) {
    derivation *found = allocate(1, sizeof *found);
    design *circuit = design_of(gates);
    found->shape = design_of(shape);
    term_copier copier = {.into = &found->shape->terms, .from = &circuit->terms};
    array_resize(&found->steps, 1);
    copier_copy_words(&copier, &circuit->outputs, found->steps.items);
    term_id packed = lemma_pack(&target->terms, target->outputs.items[0].term, leaves, found);
    copier_free(&copier);
    design_free(circuit);
    derivation_free(found);
    return packed;
}

/* Checks the reference, and returns how many gates it has. */
static uint32_t reference_gates(design *target, term_id packed) {
    proved_lemmas proved;
    reference built;
    failure error = {0};
    require_success(lemmas_prove(&proved, target, SPAN(packed), NULL, &error), error);
    assert_true(reference_build(&built, target, EMPTY_SPAN, &proved.parts, NULL));
    require_success(trial_every_input(target, &built.circuit, NULL, &error), error);
    uint32_t gates = built.circuit.gates.count;
    reference_free(&built);
    proved_lemmas_free(&proved);
    return gates;
}

/* A half adder in four gates, where the checker's own has two. */
#define LONG_HALF_ADDER "(| (& p0 (~ p1)) (& (~ p0) p1)) (& p0 p1)"

static void a_proved_part_takes_the_place_of_its_word_alone(void **state) {
    (void)state;
    design *target = design_of("(+ p1 p2) p0");
    term_id p0 = term_input(&target->terms, 0), p1 = term_input(&target->terms, 1),
            p2 = term_input(&target->terms, 2);
    assert_int_equal(
        reference_gates(target, lemma_of(target, SPAN(p1, p2), "(+ p0 p1)", LONG_HALF_ADDER)), 4);
    assert_int_equal(
        reference_gates(target, lemma_of(target, SPAN(p0, p2), "(+ p0 p1)", LONG_HALF_ADDER)), 2);
    design_free(target);
}

/* The part is proved for bits, and the leaf is a number; or it is a bit that comes later. */
static void a_leaf_must_be_a_bit_that_is_there(void **state) {
    (void)state;
    design *target = design_of("(+ (row p0 p1) p2) (row p0 p1)");
    term_id row = target->outputs.items[1].term, p2 = term_input(&target->terms, 2);
    reference_gates(target, lemma_of(target, SPAN(row, p2), "(+ p0 p1)", LONG_HALF_ADDER));
    design_free(target);
    target = design_of("(~ p0) (& p0 p1)");
    term_id later = target->outputs.items[1].term, p0 = term_input(&target->terms, 0);
    assert_int_equal(reference_gates(target, lemma_of(target, SPAN(p0, later), "(~ p0) p1",
                                                      "(~ (| (& p0 p1) (& p0 (~ p1)))) p1")),
                     1);
    design_free(target);
}

static void a_wrong_part_is_refused(void **state) {
    (void)state;
    design *target = design_of("(+ p0 p1)");
    term_id packed =
        lemma_of(target, SPAN(term_input(&target->terms, 0), term_input(&target->terms, 1)),
                 "(+ p0 p1)", "(| p0 p1) (& p0 p1)");
    proved_lemmas proved;
    failure error = {0};
    assert_false(lemmas_prove(&proved, target, SPAN(packed), NULL, &error));
    assert_int_equal(error.kind, FAILURE_CHECK);
    proved_lemmas_free(&proved);
    design_free(target);
}

/* Without its witness, a wide multiplier is only sampled. */
static void a_part_without_a_proof_is_not_used(void **state) {
    (void)state;
    specimen built;
    specimen_build(&built, JUST_TOO_WIDE, PRODUCTS_AND, TREE_COMPRESSORS, FINAL_SKLANSKY);
    design *target = design_copy(built.target);
    id_list leaves = {0};
    for (uint32_t bit = 0; bit < target->input_count; bit++)
        array_push(&leaves, term_input(&target->terms, bit));
    for (uint32_t has_witness = 0; has_witness < 2; has_witness++) {
        derivation found = {
            built.target, {built.steps, 1, 1}, has_witness ? built.trail.witnesses : (id_list){0}};
        term_id packed =
            lemma_pack(&target->terms, target->outputs.items[0].term, SPAN_OF(leaves), &found);
        proved_lemmas proved;
        failure error = {0};
        require_success(lemmas_prove(&proved, target, SPAN(packed), NULL, &error), error);
        assert_int_equal(proved.parts.count, has_witness);
        proved_lemmas_free(&proved);
    }
    array_free(&leaves);
    design_free(target);
    specimen_free(&built);
}

static void a_term_that_is_no_lemma_is_passed_over(void **state) {
    (void)state;
    design *target = design_of("(+ p0 p1) (sum p0 (sum p0) (sum (sum p0) (sum) (sum p0))) "
                               "(sum 0 (sum p0) (sum (sum (pick 0 0)) (sum) (sum (pick 0 5))))");
    EACH(i, target->outputs) {
        proved_lemmas proved;
        failure error = {0};
        require_success(
            lemmas_prove(&proved, target, SPAN(target->outputs.items[i].term), NULL, &error),
            error);
        assert_int_equal(proved.parts.count, 0);
        proved_lemmas_free(&proved);
    }
    design_free(target);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_proved_part_takes_the_place_of_its_word_alone),
        cmocka_unit_test(a_leaf_must_be_a_bit_that_is_there),
        cmocka_unit_test(a_wrong_part_is_refused),
        cmocka_unit_test(a_part_without_a_proof_is_not_used),
        cmocka_unit_test(a_term_that_is_no_lemma_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
