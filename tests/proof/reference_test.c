/* The reference netlist, which every formal proof starts from, meets the specification. */
#include "engine/formats/source.h"
#include "engine/proof/reference.h"
#include "engine/proof/trial.h"
#include "tests/support/testing.h"

static design *design_of(const char *source) {
    failure error = {0};
    design *target = design_from_terms("test.expr", source, &error);
    require_success(target, error);
    return target;
}

#define P "(row p3 p2 p1 p0)"
#define Q "(row q2 q1 q0)"

static void each_operator_is_translated_rightly(void **state) {
    (void)state;
    const char *const sources[] = {
        "(& p0 p1) (| p0 p1) (^ p0 (~ p1))",
        "(ha-s p0 p1) (ha-c p0 p1) (fa-s p0 p1 p2) (fa-c p0 p1 p2)",
        "(* " P " " Q ")",
        "(trunc 5 (* " P " " Q "))",
        "(+ (<< " P " 3) (* " Q " 11))",
        "(trunc 8 (+ 77 (neg 8 (* " P " " Q "))))",
        "(neg 6 (+ " P " (neg 6 " Q ")))",
        "(+ " P " (trunc 3 (* " P " " Q ")))",
        "(+ " P " (neg 3 " Q "))",
        "(* (+ " P " " Q ") (+ " Q " 1))",
        "(pick 2 (+ " P " " Q ")) (pick 4 (+ " P " " Q ")) (pick 6 (+ " P " " Q "))",
    };
    for (uint32_t index = 0; index < COUNT_OF(sources); index++) {
        design *target = design_of(sources[index]);
        reference built;
        assert_true(reference_build(&built, target, EMPTY_SPAN, NULL));
        failure error = {0};
        if (!trial_every_input(target, &built.circuit, NULL, &error))
            fail_test("%s: %s", sources[index], error.message);
        reference_free(&built);
        design_free(target);
    }
}

/* Each doubling doubles the paths to the input. */
static void a_sum_too_tangled_to_read_has_no_reference(void **state) {
    (void)state;
    design *target = design_of("p0");
    word *output = &target->outputs.items[0];
    for (; output->width < 24; output->width++)
        output->term = term_make(&target->terms, OP_ADD, SPAN(output->term, output->term));
    reference built;
    assert_false(reference_build(&built, target, EMPTY_SPAN, NULL));
    reference_free(&built);
    design_free(target);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operator_is_translated_rightly),
        cmocka_unit_test(a_sum_too_tangled_to_read_has_no_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
