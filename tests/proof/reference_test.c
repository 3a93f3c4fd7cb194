/* The reference netlist, which every formal proof starts from, meets the specification. */
#include "engine/formats/source.h"
#include "engine/proof/reference.h"
#include "engine/proof/trial.h"
#include "engine/rules/parser.h"
#include "tests/support/testing.h"

static design *design_of(const char *source) {
    failure error = {0};
    id_list defined = {0};
    rules_find_definitions("define mux(?s ?a ?b): (| (& ?s ?a) (& (~ ?s) ?b))\n"
                           "define odd(?a ?b ?c ?d): (fa-s (mux ?a ?b 1) ?c (ha-c ?d ?b))",
                           false, &defined);
    design *target = design_from_terms_in("test.expr", source,
                                          (term_dialect){.defined = SPAN_OF(defined)}, &error);
    array_free(&defined);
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
        "(mux p0 p1 p2) (odd p0 p1 p2 p3)",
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
        assert_true(reference_build(&built, target, EMPTY_SPAN, NULL, NULL));
        failure error = {0};
        if (!trial_every_input(target, &built.circuit, NULL, &error))
            fail_test("%s: %s", sources[index], error.message);
        reference_free(&built);
        design_free(target);
    }
}

enum { ADDER_BITS = 8 };

/* Makes the outputs those of a ripple adder in gates, and returns the sum of the inputs. With
 * `has_exception`, the top output is inverted when the inputs spell one number. */
static term_id make_adder(design *target, bool has_exception) {
    term_store *terms = &target->terms;
    term_id columns[ADDER_BITS + 1], carry = term_constant(terms, 0),
                                     trigger = term_constant(terms, 1);
    columns[0] = carry;
    EACH(bit, target->outputs) {
        word *output = &target->outputs.items[bit];
        if (bit == ADDER_BITS) {
            output->term = has_exception ? term_make(terms, OP_XOR, SPAN(carry, trigger)) : carry;
            break;
        }
        term_id differ = output->term, p = term_children(terms, differ).items[0],
                q = term_children(terms, differ).items[1];
        term_id only_p = term_make(terms, OP_AND, SPAN(p, differ)),
                both = term_make(terms, OP_AND, SPAN(p, q));
        columns[ADDER_BITS - bit] = term_make(terms, OP_SUM, SPAN(p, q));
        trigger = term_make(terms, OP_AND, SPAN(trigger, bit % 3 ? only_p : both));
        output->term = term_make(terms, OP_XOR, SPAN(differ, carry));
        carry = term_make(terms, OP_OR, SPAN(both, term_make(terms, OP_AND, SPAN(differ, carry))));
    }
    term_id row = term_make(terms, OP_ROW, (id_span){columns, ADDER_BITS + 1});
    return term_make(terms, OP_TRUNC, SPAN(term_constant(terms, ADDER_BITS + 1), row));
}

static void gates_become_a_witness_only_if_they_always_add_up_to_it(void **state) {
    (void)state;
    for (int has_exception = 0; has_exception < 2; has_exception++) {
        design *target = design_of(
            "(^ p0 q0) (^ p1 q1) (^ p2 q2) (^ p3 q3) (^ p4 q4) (^ p5 q5) (^ p6 q6) (^ p7 q7) p0");
        term_id witness = make_adder(target, has_exception);
        reference built;
        failure error = {0};
        assert_true(reference_build(&built, target, SPAN(witness), NULL, NULL));
        require_success(trial_every_input(target, &built.circuit, NULL, &error), error);
        assert_int_equal(built.witnesses.count, !has_exception);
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
    assert_false(reference_build(&built, target, EMPTY_SPAN, NULL, NULL));
    reference_free(&built);
    design_free(target);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operator_is_translated_rightly),
        cmocka_unit_test(gates_become_a_witness_only_if_they_always_add_up_to_it),
        cmocka_unit_test(a_sum_too_tangled_to_read_has_no_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
