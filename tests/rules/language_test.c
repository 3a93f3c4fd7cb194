/* Definitions, folding and other languages, as a script sees them. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#define MAJ "define maj(?a ?b ?c): (| (& ?a ?b) (& ?c (| ?a ?b))); "
#define LISTS                                                                                      \
    "load (append (cons 1 nil) (cons -2 nil)); "                                                   \
    "rw!(\"step\"; \"(append (cons ?h ?t) ?y)\" => \"(cons ?h (append ?t ?y))\"),\n"               \
    "(rewrite (append (nil) y)\n y :name \"done\"); "

static outcome plainly(const char *commands) {
    return IN_SCRATCH("--plain", "-c", commands);
}

static void expect_plainly(const char *commands, const char *part) {
    expect_outcome(plainly(commands), 0, part);
}

static void a_definition_goes_through_the_whole_flow(void **state) {
    (void)state;
    expect_said("umul2", MAJ "load (maj a b (maj c d e)); view circuit",
                "r[0] = maj(a, b, maj(c, d, e))");
    expect_said("umul2", MAJ "load (maj a b c); eval a=1 c=1", "gives r=1");
    expect_said("umul2", MAJ "load (maj a b c); eval c=1", "gives r=0");
    expect_said("umul2", MAJ "load (maj a b c); run; write maj.v",
                "depth 3, 4 gates, right on every input");
    expect_said("umul2", MAJ "load (maj a b c); disable maj; run",
                "with 'maj' left in the best design");
    expect_said("umul4", MAJ "carry: (fa-c ?a ?b ?c) => (maj ?a ?b ?c); run; write m.v",
                "right on every input");
    expect_said("umul4",
                MAJ
                "rule [compressors] own: (sum ?a ?b ?c) => (row (maj ?a ?b ?c) (^ (^ ?a ?b) ?c));"
                "place own p0q2 p1q1 p2q0; run; write m.v",
                "right on every input");
    expect_said(
        "umul2",
        "define mac(?a ?b ?c): (+ (* ?a ?b) ?c); load (mac a[2:0] b[2:0] c[3:0]); eval a=7 b=5 c=9; run; write mac.v",
        "gives r=44");
    expect_outcome(OPTIMULT("umul2", "-c", MAJ "wrong: (maj ?a ?b ?c) => (& ?a ?b)"), 1,
                   "rule wrong is unsound");
}

static void a_definition_under_a_product_is_mapped(void **state) {
    (void)state;
    expect_said("umul2",
                MAJ "define any(?a ?b ?c ?d): (| (& ?a ?b) (& ?c ?d)); set map on; set effort low;"
                    "load (* a[2:0] (row (any w x y z) (maj x y b) b)); run; write mapped.v",
                "cells, right on every input");
}

static void nested_definitions_open_in_a_large_design(void **state) {
    (void)state;
    expect_said(
        "umul2",
        "define nand(?a ?b): (~ (& ?a ?b)); define mix(?a ?b ?c ?d): (fa-s (nand ?a ?b) ?c (ha-c ?d ?b));"
        "load (* a[7:0] (row b[6:0] (mix w x y z))); run; write nested.v",
        "right on every input");
}

static void a_term_file_may_use_a_rule_files_operators(void **state) {
    (void)state;
    scratch_file("mux.rules", "define mux(?s ?a ?b): (| (& ?s ?a) (& (~ ?s) ?b))\n");
    scratch_file("mux.expr", "(mux s a b)\n");
    expect_outcome(IN_SCRATCH("mux.expr", "--rules", "mux.rules", "-c",
                              "dot mux.dot; save mux.json; load mux.json; run; verify"),
                   0, "right on every input");
    char *picture = file_contents(scratch_path("mux.dot"));
    assert_contains(picture, "mux</td>");
    free(picture);
}

static void another_language_is_rewritten_and_extracted(void **state) {
    (void)state;
    const char *commands = LISTS "rule done; run; extract";
    outcome ran = IN_SCRATCH("--plain", "--json", "-c", commands);
    expect_status(&ran, 0);
    assert_true(json_is_true(
        json_object_get(json_object_get(outcome_reply(&ran, 3), "rule"), "unchecked")));
    assert_string_equal(field_string(outcome_reply(&ran, -1), "term"), "(cons 1 (cons -2 nil))");
    assert_int_equal(field_number(outcome_reply(&ran, -1), "cost"), 5);
    outcome_free(&ran);
    expect_plainly(LISTS "run; extract (append nil (cons -2 nil))", "\n(cons -2 nil)\ncost 3");
    expect_plainly(LISTS "run; view overview", "(cons 1 (cons -2 nil))");
    expect_plainly(LISTS "run; view array", "no circuit");
    expect_plainly(LISTS "run; explain r", "r is (cons 1 (cons -2 nil)), by 2 rewrites");
    expect_plainly(LISTS "run; explain (append nil (cons -2 nil))",
                   "comes from the input, by 1 rewrite:\n  step @1");
    expect_plainly(LISTS "step; save l.json; load l.json; run; back 2; run; extract",
                   "\n(cons 1 (cons -2 nil))\n");
    expect_outcome(plainly(LISTS "verify"), 2, "is for circuits");
    expect_outcome(plainly(LISTS "\nnonsense"), 2, "no command 'nonsense'");
}

static void rules_may_come_before_the_term(void **state) {
    (void)state;
    expect_plainly("zero: (* ?a 0) => 0; unit: (+ ?a 0) => ?a; (+ a (* b 0)); run; extract",
                   "\na\ncost 1");
    expect_outcome(program_run(NULL, LISTS "run; extract", ARGUMENTS("--plain")), 0,
                   "\n(cons 1 (cons -2 nil))\n");
    expect_turned_down("umul2", "step; (& p0 q0)", "'load TERM' leaves this exploration");
}

static void constants_fold_when_the_rule_is_on(void **state) {
    (void)state;
    expect_plainly("(f (/ (- 3 9) 2) (/ 1 2) (/ 1 0)); enable fold-constants; run; extract",
                   "\n(f -3 (/ 1 2) (/ 1 0))\n");
    expect_plainly("(f (* 4611686018427387904 2)); enable fold-constants; run; extract",
                   "\n(f (* 4611686018427387904 2))\n");
    expect_plainly("(| (& false true) (~ false)); enable fold-constants; run; extract", "\ntrue\n");
    expect_plainly("(f (+ 2 3)); run; extract", "\n(f (+ 2 3))\n");
    expect_plainly("(<< (<< a 2) 3); join: (<< (<< ?x ?m) ?n) => (<< ?x (+ ?m ?n)); run; extract",
                   "\n(<< a 5)\n");
    expect_said("(* a (+ 2 3))", "five: (* ?x 5) => (+ (<< ?x 2) ?x); why five",
                "is 5 but has not been folded");
}

static void why_finds_the_mistake(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"(apend ?x ?y) => ?y", "no 'apend' anywhere, but it has 'append'"},
        {"(cons ?x) => ?x", "no 'cons' of length 1; lengths seen: 2"},
        {"(cons head ?t) => ?t", "a variable is written ?head"},
        {"(cons ?h ?t), (append ?t ?h) => ?t", "Pattern 2 of 2, (append ?t ?h), has no match"},
        {"(snoc ?h ?t), (cons ?h ?t) => ?t", "Pattern 1 of 2, (snoc ?h ?t), has no match"},
        {"(cons ?h ?t) = (append ?t ?t) => ?t", "it must be in class"},
        {"(cons ?h ?t) => ?t if ?h > 5 or ?h = ?t", "?h > 5 or ?h = ?t fails: ?h is 1"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text commands = {0};
        text_format(&commands, LISTS "r: %s; why r", cases[i][0]);
        expect_plainly(text_string(&commands), cases[i][1]);
        array_free(&commands);
    }
    expect_plainly("(one x); define one(?x): (cons ?x nil); why one",
                   "the definition came between");
}

static void a_counterexample_that_breaks_the_guard_says_why(void **state) {
    (void)state;
    expect_outcome(
        OPTIMULT("umul2", "-c", "never: (& ?x ?y) => (| ?x ?y) if bit(?x) and not bit(?x)"), 1,
        "does not rule these values out");
}

static void a_saved_language_still_opens(void **state) {
    (void)state;
    expect_outcome(
        OPTIMULT("tests/data/saved/version-2-language.json", "-c", "goto 0; goto 3; extract"), 0,
        "(cons (+ 5 x) (cons -2 nil))");
}

static outcome saved_and_resumed(const char *rule_text, const char *source) {
    scratch_file("odd.rules", rule_text);
    return IN_SCRATCH("--plain", "--rules", "odd.rules", source, "-c",
                      "save odd.json; load odd.json; rules");
}

static void an_odd_name_is_saved_as_it_is_or_refused_at_once(void **state) {
    (void)state;
    expect_outcome(saved_and_resumed("(rewrite (Empty? x) (g (if) (5)))", "(f x)"), 0,
                   "(Empty? ?x) => (g (if) (5))");
    expect_outcome(saved_and_resumed("a: (f (p0)) => (p1q0)", "umul2"), 0, "(f (p0)) => (p1q0)");
    expect_outcome(saved_and_resumed("a: (f (: )) => x", "(f x)"), 2, "odd.rules:1:1: a name");
    expect_outcome(saved_and_resumed("(rewrite (a:b x) x)", "(f x)"), 2, "odd.rules:1:1: a name");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_odd_name_is_saved_as_it_is_or_refused_at_once),
        cmocka_unit_test(a_definition_goes_through_the_whole_flow),
        cmocka_unit_test(a_definition_under_a_product_is_mapped),
        cmocka_unit_test(nested_definitions_open_in_a_large_design),
        cmocka_unit_test(a_term_file_may_use_a_rule_files_operators),
        cmocka_unit_test(another_language_is_rewritten_and_extracted),
        cmocka_unit_test(rules_may_come_before_the_term),
        cmocka_unit_test(constants_fold_when_the_rule_is_on),
        cmocka_unit_test(why_finds_the_mistake),
        cmocka_unit_test(a_counterexample_that_breaks_the_guard_says_why),
        cmocka_unit_test(a_saved_language_still_opens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
