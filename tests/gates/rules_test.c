/* Each rule of phase 2 on its own: it fires, it gains what it is for, and the result is proved. */
#include "tests/gates/gate_terms.h"

static uint64_t apply_alone(exploration *run, const char *name) {
    failure error;
    rule_id id = exploring_rule(run, name);
    require_success(exploration_apply(run, id, EVERY_REWRITE, &error), error);
    return exploration_last_tally(run, id).fired;
}

/* The graph refuses to join classes whose truth tables differ, so firing shows soundness too. */
static void table_one_gives_its_right_sides(void **state) {
    (void)state;
    static const struct {
        const char *name, *sides;
    } cases[] = {
        {"half-adder-sum", "(ha-s a b)\n(^ a b)"},
        {"half-adder-carry", "(ha-c a b)\n(& a b)"},
        {"full-adder-sum", "(fa-s a b c)\n(^ a (^ b c))"},
        {"full-adder-carry", "(fa-c a b c)\n(| (& a b) (& c (^ a b)))"},
        {"sop-xor", "(^ a b)\n(| (& a (~ b)) (& (~ a) b))"},
        {"de-morgan-and", "(~ (& a b))\n(| (~ a) (~ b))"},
        {"de-morgan-or", "(~ (| a b))\n(& (~ a) (~ b))"},
        {"distrib-and-or", "(& a (| b c))\n(| (& a b) (& a c))"},
        {"distrib-and-xor", "(& a (^ b c))\n(^ (& a b) (& a c))"},
        {"xor-and", "(^ a (& a b))\n(& a (~ b))"},
        {"or-not-and", "(| (~ a) (& a b))\n(| (~ a) b)"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = start_on_terms(cases[i].sides, "ruleset=paper");
        assert_int_not_equal(exploration_output_class(run, 0), exploration_output_class(run, 1));
        assert_true(apply_alone(run, cases[i].name) > 0);
        assert_int_equal(exploration_output_class(run, 0), exploration_output_class(run, 1));
        exploration_free(run);
    }
}

static void every_pattern_rule_fires_on_its_left_side(void **state) {
    (void)state;
    exploration *book = start_on_terms("a", "");
    uint32_t tested = 0;
    EACH(id, book->rules) {
        const rule *entry = book->rules.items[id];
        if (entry->dynamic || entry->phases != 1 << PHASE_GATES)
            continue;
        text terms = {0};
        for (const char *at = entry->definition; strncmp(at, "=>", 2) != 0; at++)
            text_add_bytes(&terms, at, *at != '?');
        text_add(&terms, "\nz");
        exploration *run = start_on_terms(text_string(&terms), "");
        if (!apply_alone(run, entry->name))
            fail_test("%s does not fire on %s", entry->name, text_string(&terms));
        exploring_proved_depth(run);
        exploration_free(run);
        array_free(&terms);
        tested++;
    }
    assert_true(tested > 30);
    exploration_free(book);
}

static const char carry_chain[] = "(| a (& b (| c (& d (| e (& f (| g (& h i))))))))";
static const char mixed_chain[] = "(^ a (& b (^ c (| d (^ e (& f (^ g (& h i))))))))";

static void each_dynamic_rule_gains_depth(void **state) {
    (void)state;
    static const struct {
        const char *name, *terms;
        uint32_t before, after;
    } cases[] = {
        {"merge-equal-functions", "(| (& a b) (& a (~ (| b (& b c)))))", 4, 0},
        {"least-depth", "(| a (& b (| c (& d (| e f)))))", 5, 3},
        {"xor-of-products", mixed_chain, 8, 4},
        {"factored-cover", carry_chain, 8, 5},
        {"resynthesise-cut", mixed_chain, 8, 5},
        {"balance-tree", "(^ a (^ b (~ (^ c (^ d (^ e (^ f (^ g (^ h (^ i a))))))))))", 9, 3},
        {"balance-tree", "(& a (~ (| b (| c d))))", 3, 2},
        {"and-or-path", carry_chain, 8, 4},
        {"shannon-split", mixed_chain, 8, 6},
        {"davio-split", mixed_chain, 8, 5},
        {"resubstitute-faster", "(& a (& b (& c d)))\n(& a b)", 3, 2},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = start_on_terms(cases[i].terms, "area-limit=none");
        assert_int_equal(solution_delay(exploration_best(run)), cases[i].before * GATE_DELAY);
        assert_true(apply_alone(run, cases[i].name) > 0);
        uint32_t depth = exploring_proved_depth(run);
        if (depth > cases[i].after)
            fail_test("%s reaches depth %u, not %u", cases[i].name, depth, cases[i].after);
        exploration_free(run);
    }
}

/* With 13 more inputs the signatures are only samples. */
#define WIDENED "\n(^ (^ (^ m n) (^ o p)) (^ (^ (^ q r) (^ s t)) (^ (^ u v) (^ w (^ x y)))))"

static void resubstitution_shares_gates(void **state) {
    (void)state;
    static const char *const designs[] = {"(^ a b)\n(& c (& (| a b) (~ (& a b))))",
                                          "(^ a b)\n(& c (& (| a b) (~ (& a b))))" WIDENED};
    for (uint32_t i = 0; i < COUNT_OF(designs); i++) {
        exploration *run = start_on_terms(designs[i], "");
        uint32_t before = exploration_best(run)->gates;
        assert_true(apply_alone(run, "resubstitute-smaller") > 0);
        assert_int_equal(exploration_best(run)->gates, before - 3);
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

static void equal_samples_merge_only_with_a_proof(void **state) {
    (void)state;
    exploration *run = start_on_terms("(& a (| b c))\n(| (& a b) (& a c))" WIDENED, "");
    assert_true(apply_alone(run, "merge-equal-functions") > 0);
    assert_int_equal(exploration_output_class(run, 0), exploration_output_class(run, 1));
    exploration_free(run);

    /* The second output differs from the first on one input in 2^21. */
    text terms = {0};
    text_add(&terms, "(^ a b)\n(^ (^ a b) ");
    for (uint32_t i = 0; i < 20; i++)
        text_format(&terms, i % 2 ? "(& (~ %c) " : "(& %c ", 'c' + i);
    text_add(&terms, "z)))))))))))))))))))))");
    run = start_on_terms(text_string(&terms), "");
    const analysis *facts = exploration_now(run)->state->facts;
    assert_int_equal(sliced_difference(analysis_signature(facts, exploration_output_class(run, 0)),
                                       analysis_signature(facts, exploration_output_class(run, 1)),
                                       analysis_lanes(facts)),
                     -1);
    assert_int_equal(apply_alone(run, "merge-equal-functions"), 0);
    exploration_free(run);
    array_free(&terms);
}

static bool note_reason(const sighting *seen, void *context) {
    *(const char **)context = seen->reason;
    return true;
}

static void a_rule_says_why_it_does_not_apply(void **state) {
    (void)state;
    static const struct {
        const char *name, *terms, *reason;
    } cases[] = {
        {"least-depth", carry_chain, "more than six inputs"},
        {"factored-cover", "a" WIDENED, "more than 12 inputs"},
        {"balance-tree", "(& (& a b) (& c d))", "no earlier"},
        {"resynthesise-cut", "(fa-s a b c)", "adder cells"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        failure error;
        upcoming_step next;
        const char *reason = NULL;
        exploration *run = start_on_terms(cases[i].terms, "");
        require_success(exploration_prepare(run, &next, &error), error);
        rewrite_survey(next.context.view.graph,
                       &run->rules.items[exploring_rule(run, cases[i].name)]->action, &next.plan,
                       note_reason, &reason);
        require(reason);
        assert_contains(reason, cases[i].reason);
        upcoming_step_free(&next);
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_one_gives_its_right_sides),
        cmocka_unit_test(every_pattern_rule_fires_on_its_left_side),
        cmocka_unit_test(each_dynamic_rule_gains_depth),
        cmocka_unit_test(resubstitution_shares_gates),
        cmocka_unit_test(equal_samples_merge_only_with_a_proof),
        cmocka_unit_test(a_rule_says_why_it_does_not_apply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
