/* The rule language: what it reads, and each error. A fixture's first line is its message. */
#include "tests/support/testing.h"

#include "engine/rules/parser.h"
#include "tests/support/program.h"
#include "tests/support/rewriting.h"

#include <glob.h>

static void check_fixture(exploration *run, const char *path) {
    char *source = file_contents(path);
    text wanted = {0};
    text_format(&wanted, "%s:%.*s", path, (int)strcspn(source + 2, "\n"), source + 2);
    failure error;
    uint32_t before = run->rules.count;
    assert_false(
        rulebook_load(&run->rules, path, source, true, run->target, &run->settings, &error));
    assert_int_equal(error.kind, FAILURE_INPUT);
    assert_contains(error.message, text_string(&wanted));
    assert_int_equal(error.message[strlen(error.message) - 1], '^');
    assert_int_equal(run->rules.count, before);
    assert_false(array_last(&run->rules)->retired);
    array_free(&wanted);
    free(source);
}

static void each_error_has_its_place_and_leaves_the_rules(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& a b)", "r: (& ?a 1) => ?a", false);
    glob_t fixtures;
    assert_int_equal(glob("tests/rules/errors/*.rules", 0, NULL, &fixtures), 0);
    for (size_t i = 0; i < fixtures.gl_pathc; i++)
        check_fixture(run, fixtures.gl_pathv[i]);
    globfree(&fixtures);
    exploration_free(run);
}

static void the_caret_is_under_the_fault(void **state) {
    (void)state;
    parsed_rules parsed = {0};
    failure error;
    assert_false(rules_parse("f", "r: (& ?a ?b) => ?c", NULL, 3, &parsed, &error));
    assert_contains(error.message, "\n  r: (& ?a ?b) => ?c\n                  ^");
    parsed_rules_free(&parsed);
}

static void deep_nesting_is_refused(void **state) {
    (void)state;
    text source = {0};
    text_add(&source, "r: ");
    for (int i = 0; i < 100000; i++)
        text_add(&source, "(~ ");
    parsed_rules parsed = {0};
    failure error;
    assert_false(rules_parse("f", text_string(&source), NULL, 3, &parsed, &error));
    assert_contains(error.message, "at most 256 parts");
    parsed_rules_free(&parsed);
    array_free(&source);
}

static void sections_summaries_and_layout_are_read(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& p0 q1)",
                                       "both :(&?a ?a)=>?a # not a summary\n"
                                       "[phase 0]\n"
                                       "# Not this line.\n"
                                       "\t# Zero adds nothing.\n"
                                       "zero: (sum ?x... 0)\n"
                                       "    <=> (sum 0 ?x...)\n"
                                       "    if bit(?x...) and not not not const(?x...)\n"
                                       "[ phase 2 ] # a comment\n"
                                       "named: (& p[0] q1) => (& q1 p0)",
                                       true);
    const rule *both = rewriting_rule(run, "both"), *zero = rewriting_rule(run, "zero");
    const rule *named = rewriting_rule(run, "named");
    assert_string_equal(both->definition, "(& ?a ?a) => ?a");
    assert_int_equal(both->phases, 1 << PHASE_ARRAYS | 1 << PHASE_GATES);
    assert_string_equal(zero->definition,
                        "(sum ?x... 0) <=> (sum 0 ?x...) if bit(?x...) and not const(?x...)");
    assert_string_equal(zero->summary, "Zero adds nothing.");
    assert_int_equal(zero->line, 5);
    assert_int_equal(zero->phases, 1 << PHASE_DIVIDE);
    assert_string_equal(named->definition, "(& p0 q1) => (& q1 p0)");
    assert_string_equal(named->summary, "");
    assert_int_equal(named->phases, 1 << PHASE_GATES);
    exploration_free(run);
}

static void other_spellings_give_the_same_rules(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"rewrite!(\"r\"; \"(f ?a ?b)\" => \"(f ?b ?a)\"),", "(f ?a ?b) => (f ?b ?a)"},
        {"pub fn rules() -> Vec<Rw> { vec![ // all\n rw!(\"r\"; \"(f ?a\n -1)\" <=> \"(g ?a)\"\n if ?a != 0 if sym(?a)) ]}",
         "(f ?a -1) <=> (g ?a) if ?a != 0 and sym(?a)"},
        {"multi_rewrite!(\"r\"; \"?v = (f ?a), ?w = (g ?a)\" => \"?v = ?w\")",
         "(f ?a) = ?v, (g ?a) = ?w => ?w"},
        {"(datatype M (Num i64))\n(rewrite (Mul x (Num 1)) x :name \"r\") ; unit",
         "(Mul ?x (Num 1)) => ?x"},
        {"(birewrite (Add a b) (Add b a) :when ((!= a b)) :name \"r\")",
         "(Add ?a ?b) <=> (Add ?b ?a) if ?a != ?b"},
        {"r: \"(+ ?a ?b)\" => \"(+ ?b ?a)\"", "(+ ?a ?b) => (+ ?b ?a)"},
        {"r: (HA_s ?a ?b) => (\u2295 ?a ?b)", "(ha-s ?a ?b) => (^ ?a ?b)"},
        {"r: (* ?a 0x10) => (<< ?a 4)", "(* ?a 16) => (<< ?a 4)"},
        {"r: (f ?a ?b) => ?a if (bit(?a) or ?a = (g ?b)) and not const(?b)",
         "(f ?a ?b) => ?a if (bit(?a) or ?a = (g ?b)) and not const(?b)"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = rewriting_begin("(& p q)", cases[i][0], true);
        const rule *first = rewriting_rule(run, "r");
        assert_string_equal(first->definition, cases[i][1]);
        /* What is printed reads back as the same rule. */
        text again = {0};
        text_format(&again, "r: %s", first->definition);
        rewriting_load(run, text_string(&again));
        assert_string_equal(rewriting_rule(run, "r")->definition, first->definition);
        array_free(&again);
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_error_has_its_place_and_leaves_the_rules),
        cmocka_unit_test(the_caret_is_under_the_fault),
        cmocka_unit_test(other_spellings_give_the_same_rules),
        cmocka_unit_test(deep_nesting_is_refused),
        cmocka_unit_test(sections_summaries_and_layout_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
