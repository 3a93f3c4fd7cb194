/* The check at load, and the stop at the first wrong union of a rule that was admitted anyway. */
#include "tests/support/testing.h"

#include "engine/rules/soundness.h"
#include "tests/support/rewriting.h"

static const char *const sound_rules[] = {
    "r: (| ?a ?b) => (^ ?a ?b) if disjoint(?a, ?b)",
    "r: (& ?a ?b) => ?a if implies(?a, ?b)",
    "r: (* ?a ?b) => 0 if disjoint(?a, ?b)",
    "r: (* ?a ?b) <=> (& ?a ?b) if bit(?a) and bit(?b)",
    "r: (* ?a (+ ?b ?c)) <=> (+ (* ?a ?b) (* ?a ?c))",
    "r: (sum ?x... (sum ?y...) ?z...) => (sum ?x... ?y... ?z...)",
    "r: (row ?high... ?low) => (sum (<< (row ?high...) 1) ?low)",
    "r: (trunc ?w (neg ?w (neg ?w ?x))) => (trunc ?w ?x)",
    "r: (pick ?i (<< ?x ?i)) => (pick 0 ?x)",
    "r: (trunc 3 (row ?a ?a ?a)) => (trunc 3 (sum (row 1 1 1) (~ ?a))) if bit(?a)",
    "r: (& (sum ?a ?b) 1) => (sum ?a ?b)",
    "r: (& a (| a b)) => a",
    ("r: (sum ?a... ?b... ?c... ?d... ?e... ?f... ?g ?h ?i ?j ?k ?l ?m ?n ?o ?p) => "
     "(sum ?p ?o ?n ?m ?l ?k ?j ?i ?h ?g ?f... ?e... ?d... ?c... ?b... ?a...)"),
};

static const char *const unsound_rules[][2] = {
    {"r: (| ?a ?b) => (^ ?a ?b)", "?a=1 ?b=1 the left side is 1 but the right side is 0"},
    {"r: (| ?a ?b) => (^ ?a ?b) if not disjoint(?a, ?b)", "?a=1 ?b=1"},
    {"r: (| ?a ?b) => (^ ?a ?b) if later(?a, ?b) and const(?a)", "?a=1 ?b=1"},
    {"r: (& ?a ?b) => ?a if implies(?b, ?a)", "?a=1 ?b=0"},
    {"r: (* ?a ?a) => ?a", "?a=2 the left side is 4 but the right side is 2"},
    {"r: (* ?a ?b) => (& ?a ?b)", "add the guard bit(?a)"},
    {"r: (& ?a ?b) <=> (* ?a ?b)", "from right to left"},
    {"r: (^ ?a ?b) => (~ (~ (sum ?a ?b)))", "is given 2 by (sum ?a ?b)"},
    {"r: (row ?a ?a ?a) => (sum (row 1 1 1) (~ ?a)) if bit(?a)",
     "?a=0 the left side is 0 but the right side is 8"},
    {"r: (row ?x...) => (sum ?x...)", "?x...=[1 0]"},
    {"r: (trunc 40 ?x) => ?x", "the left side is"},
    {"r: (trunc 6 (row ?x...)) => (row ?x...) if bit(?x...)", "the left side is"},
    {"r: (trunc ?w (trunc 8 ?x)) => (trunc ?w ?x)", "?w=9"},
    {"r: (<< ?x ?n) => (* ?x (+ ?n 1))", "?x=1 ?n=2"},
    {"r: (& a b) => a", "a=1 b=0"},
    {"r: 0 => 1", "the left side is 0 but the right side is 1"},
    {"r: (& (& (& (& ?a ?b) (& ?c ?d)) (& (& ?e ?f) (& ?g ?h))) "
     "(& (& (& ?i ?j) (& ?k ?l)) (& (& ?m ?n) (& ?o ?p)))) => 0",
     "?o=1 ?p=1"},
    {"r: (<< (<< ?x 1000) 1000) => ?x", "cannot be checked"},
};

static void sound_rules_are_accepted(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& a b)", "", true);
    for (uint32_t i = 0; i < COUNT_OF(sound_rules); i++) {
        rewriting_load(run, sound_rules[i]);
        assert_false(rewriting_rule(run, "r")->unsound);
    }
    exploration_free(run);
}

static void unsound_rules_are_refused_with_a_counterexample(void **state) {
    (void)state;
    exploration *run = rewriting_begin("(& a b)", "", true);
    for (uint32_t i = 0; i < COUNT_OF(unsound_rules); i++) {
        failure error;
        if (rulebook_load(&run->rules, "f", unsound_rules[i][0], true, run->target, &run->settings,
                          &error))
            fail_test("accepted %s", unsound_rules[i][0]);
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_contains(error.message, "f:1:1: rule r is unsound");
        assert_contains(error.message, unsound_rules[i][1]);
        assert_null(array_last(&run->rules)->file);
    }
    exploration_free(run);
}

static void every_built_in_pattern_rule_is_sound(void **state) {
    (void)state;
    rulebook book = phases_rulebook(false);
    uint32_t checked = 0;
    EACH(id, book) {
        text evidence = {0};
        const rule *entry = book.items[id];
        if (entry->syntax && !rule_is_sound(entry->syntax, NULL, &evidence))
            fail_test("%s: %s", entry->name, text_string(&evidence));
        checked += entry->syntax != NULL;
    }
    assert_true(checked > 20);
    rulebook_free(&book);
}

static void an_admitted_rule_stops_the_run_at_its_first_wrong_union(void **state) {
    (void)state;
    for (int plain = 0; plain < 2; plain++) {
        exploration *run = rewriting_begin("(| (& a b) (~ a))\n(| a (& b c))", "", plain);
        rewriting_set(run, "allow-unsound", "on");
        rewriting_load(run, "careless: (| ?x (& ?y ?z)) => (^ ?x (& ?y ?z))");
        assert_true(rewriting_rule(run, "careless")->unsound);
        uint32_t ids = egraph_id_limit(exploration_now(run)->state->graph);
        failure error;
        assert_false(exploration_step(run, &error));
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_contains(error.message, "rule careless is unsound: on the input a=1 b=1 c=1");
        assert_contains(error.message, "matched (| a (& b c)), which is 1\n  ?x = a, which is 1");
        assert_int_equal(run->present, 0);
        assert_int_equal(egraph_id_limit(exploration_now(run)->state->graph), ids);
        exploration_free(run);
    }
}

/* These put integers under gates and make values far too wide, where no sample need notice. */
static void ill_typed_rules_end_in_a_stop_or_a_result(void **state) {
    (void)state;
    static const char *const rules[] = {
        "r: (sum ?a ?b...) => (sum ?a (& ?a 0) ?b...)",
        "r: (row ?a...) => (sum (row ?a...) (^ (row ?a...) (row ?a...)))",
        "r: (* ?a ?b) => (fa-c ?a ?b ?a)",
        "r: (trunc ?w ?x) => (trunc ?w (sum ?x (<< (<< ?x 1000) 1000)))",
        "r: (& ?a ?b) => (& ?a (& ?b (row 1 1)))",
    };
    for (uint32_t i = 0; i < 2 * COUNT_OF(rules); i++) {
        exploration *run = rewriting_begin("umul2x3", "", false);
        rewriting_set(run, "ruleset", i % 2 ? "paper" : "full");
        rewriting_set(run, "allow-unsound", "on");
        rewriting_set(run, "node-limit", "500");
        rewriting_set(run, "round-limit", "3");
        rewriting_load(run, rules[i / 2]);
        assert_true(rewriting_rule(run, "r")->unsound);
        failure error;
        if (!exploration_finish(run, &error))
            assert_contains(error.message, "is unsound");
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sound_rules_are_accepted),
        cmocka_unit_test(unsound_rules_are_refused_with_a_counterexample),
        cmocka_unit_test(every_built_in_pattern_rule_is_sound),
        cmocka_unit_test(an_admitted_rule_stops_the_run_at_its_first_wrong_union),
        cmocka_unit_test(ill_typed_rules_end_in_a_stop_or_a_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
