/* Named designs and term files. */
#include "engine/formats/source.h"
#include "tests/formats/described.h"
#include "tests/support/program.h"

static void expect_named(const char *name, const char *ports, const char *terms) {
    failure error;
    design *target = design_load(name, NULL, NULL, &error);
    require_success(target, error);
    expect_design(target, ports, terms);
}

static void names_give_ports_and_terms(void **state) {
    (void)state;
    expect_named("umul2x3", "p[1:0] q[2:0] output r[4:0]",
                 "(trunc 5 (* (row p1 p0) (row q2 q1 q0)))");
    expect_named("smul2x1", "signed p[1:0] signed q[0:0] output signed r[2:0]",
                 "(trunc 3 (* (row p1 p1 p0) (row q0 q0 q0)))");
    expect_named("usqr2", "p[1:0] output r[3:0]", "(trunc 4 (* (row p1 p0) (row p1 p0)))");
    expect_named("ssqr1", "signed p[0:0] output signed r[1:0]",
                 "(trunc 2 (* (row p0 p0) (row p0 p0)))");
    expect_named("mac1", "p[0:0] q[0:0] c[1:0] output r[1:0]",
                 "(trunc 2 (sum (* (row p0) (row q0)) (row c1 c0)))");
    expect_named("smul128", "signed p[127:0] signed q[127:0] output signed r[255:0]", NULL);
}

static void bad_names_are_explained(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"umul0", "operands of 1 to"},
        {"umul8x99999999999999999999", "operands of 1 to"},
        {"usqr3x4", "no such design"},
        {"umul8x", "no such design"},
        {"UMLU8", "did you mean umul8?"},
        {"", "a file that ends in .v"},
        {"absent.expr", "absent.expr: cannot read it"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        failure error;
        assert_null(design_load(cases[i][0], NULL, NULL, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static void expect_terms(const char *source, const char *ports, const char *terms) {
    failure error;
    design *target = design_from_terms("some.expr", source, &error);
    require_success(target, error);
    expect_design(target, ports, terms);
}

static void identifiers_group_into_ports(void **state) {
    (void)state;
    expect_terms("(& q0 p2) # not z\n(^ p0\n a) 0", "a p[2:0] q[0:0] output r[2:0]",
                 "(& q0 p2) (^ p0 a) 0");
    expect_terms("(| a a1) (& x1[3] x1[2]) p01", "a a1 p01 x1[3:2] output r[2:0]",
                 "(| a a1) (& x1[3] x1[2]) p01");
    expect_terms("(~ r0)", "r[0:0] output r_out[0:0]", "(~ r0)");
}

static void a_number_becomes_a_word(void **state) {
    (void)state;
    expect_terms("(+ (row p1 p0) c) 5 (neg 4 c)", "c p[1:0] output r[9:0]",
                 "(trunc 3 (+ (row p1 p0) c)) (trunc 3 5) (trunc 4 (neg 4 c))");
}

static void bad_term_files_are_refused_with_their_place(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"# nothing\n", "bad.expr: there is no term"},
        {"a\n(& a b", "bad.expr:2:1"},
        {"(& a ?b)", "bad.expr:1:6"},
        {"(& a a[1])", "both as one bit and with an index"},
        {"(& a0 a999999)", "beyond the limit"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        failure error;
        assert_null(design_from_terms("bad.expr", cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static void the_module_is_named_after_the_file(void **state) {
    (void)state;
    failure error;
    const char *path = scratch_file("3 bit's.EXPR", "\xef\xbb\xbf(&\xc2\xa0p0\rq0)");
    design *target = design_load(path, NULL, NULL, &error);
    require_success(target, error);
    assert_string_equal(target->name, "terms_3_bit_s");
    expect_design(target, "p[0:0] q[0:0] output r[0:0]", "(& p0 q0)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_give_ports_and_terms),
        cmocka_unit_test(bad_names_are_explained),
        cmocka_unit_test(identifiers_group_into_ports),
        cmocka_unit_test(a_number_becomes_a_word),
        cmocka_unit_test(bad_term_files_are_refused_with_their_place),
        cmocka_unit_test(the_module_is_named_after_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
