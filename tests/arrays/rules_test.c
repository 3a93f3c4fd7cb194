/* Each rule of phase 1 fires and is sound, and the phase ends well whatever is switched off.
 * Up to 12 inputs the analysis checks every union on the whole truth table. */
#include "tests/arrays/phase_one.h"

#include "engine/base/hash.h"

static const char seven_bits[] = "(sum a b c d e f g)";

static void each_rule_fires_and_keeps_the_function(void **state) {
    (void)state;
    static const struct {
        const char *rule, *source, *ruleset;
    } cases[] = {
        {"place-half-adder", "(+ a b)", "paper"},
        {"place-full-adder", "(+ (+ a b) c)", "paper"},
        {"add-same", "usqr3", "paper"},
        {"row-add", "(+ a (row b c))", "paper"},
        {"sum-of-rows", "(sum (row a b) (row c d))", "paper"},
        {"sum-of-bits", seven_bits, "paper"},
        {"row-of-rows", "(row (row a b c) (row d e f))", "paper"},
        {"drop-zero", "(sum a 0 b)", "paper"},
        {"drop-high-bits", "(trunc 2 (sum (row a b 0) (row d 0 c)))", "wallace"},
        {"merge-rows", "(pick 1 (sum (<< a 2) (row b c)))", "dadda"},
        {"pick-bit", "(& a (pick 2 (* (row b c) (row d e))))", "full"},
        {"place-full-adder", "umul3", "full"},
        {"compress-earliest", "umul4", "full"},
        {"compress-4-2", "umul6", "full"},
        {"other-trees", "umul8", "full"},
        {"fit-prefix-adder", "umul6", "full"},
        {"fit-carry-select-adder", "umul6", "full"},
        {"fit-ling-adder", "umul6", "full"},
        {"fit-jackson-adder", "umul6", "full"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = begin_under(cases[i].source, cases[i].ruleset);
        assert_int_equal(finish_phase_one(run)->unfinished, 0);
        if (!times_fired(run, cases[i].rule))
            fail_test("%s does not fire on %s", cases[i].rule, cases[i].source);
        exploration_free(run);
    }
}

static void a_counter_is_placed_by_name(void **state) {
    (void)state;
    failure error;
    exploration *run = begin_under("(sum a b c d e f g)", "full");
    require_success(
        exploration_apply(run, rewriting_rule(run, "count-7-3")->action.id, EVERY_REWRITE, &error),
        error);
    assert_int_equal(times_fired(run, "count-7-3"), 1);
    assert_int_equal(finish_phase_one(run)->unfinished, 0);
    exploration_free(run);
}

static void both_forms_of_a_product_share_its_class(void **state) {
    (void)state;
    exploration *run = begin_under("umul2", "paper");
    rewriting_step(run, 2);
    const egraph *graph = exploration_now(run)->state->graph;
    uint32_t labels = 0;
    for (node_id node = 0; node < egraph_id_limit(graph); node++) {
        id_span nodes = egraph_class_nodes(graph, egraph_find(graph, node));
        for (uint32_t i = 0; egraph_symbol(graph, node) == OP_MULTIPLY && i < nodes.count; i++)
            labels |= 1U << egraph_symbol(graph, nodes.items[i]);
    }
    assert_int_equal(labels, 1U << OP_MULTIPLY | 1U << OP_SUM | 1U << OP_ROW);
    exploration_free(run);
}

static void odd_shapes_finish_under_every_ruleset(void **state) {
    (void)state;
    static const char *const rulesets[] = {"full", "paper", "dadda"};
    static const char *const sources[] = {
        "(sum 5 (row a 1) 1)",
        "(sum 2 3)",
        "(trunc 5 (neg 5 (row a b c d)))",
        "(trunc 2 (trunc 2 (sum (row a b) (row c d))))",
        "(+ (row a b) 0)",
        "(sum a a a a a)",
        "(& a (sum b 0))",
        "(^ (trunc 1 (sum a b c)) d)",
        "(sum (trunc 2 (* (row a b) (row c d))) (row e f) 1)",
        "(row (pick 3 (* (row a b) (row c d))) (pick 9 (+ a b)))",
        "(* (sum a b c) (+ (row d e) f))",
        "(trunc 4 (sum (row a b c) (neg 4 (row d e))))",
        "(sum (<< (sum a b c) 40) (row d e) f)",
        "(sum a b c)\n(pick 1 (sum a b c))\n(trunc 1 (sum a b c))",
    };
    for (uint32_t i = 0; i < COUNT_OF(sources) * COUNT_OF(rulesets); i++) {
        const char *source = sources[i / COUNT_OF(rulesets)];
        exploration *run = begin_under(source, rulesets[i % COUNT_OF(rulesets)]);
        if (finish_phase_one(run)->unfinished)
            fail_test("%s is stuck under %s", source, rulesets[i % COUNT_OF(rulesets)]);
        exploration_free(run);
    }
}

/* Two rows with random arrivals, gaps and constant ones, so that every kind of span is used. */
static exploration *begin_random_addition(uint64_t *seed) {
    text source = {0}, arrivals = {0};
    text_add(&source, "(sum");
    for (uint32_t row = 0; row < 2; row++) {
        text_format(&source, " (row %c12", 'a' + row);
        for (uint32_t place = 12; place-- > 0;) {
            uint32_t kind = random_below(seed, 12);
            if (kind < 2) {
                text_format(&source, " %u", kind);
                continue;
            }
            text_format(&source, " %c%u", 'a' + row, place);
            text_format(&arrivals, "%c%u=%u ", 'a' + row, place, random_below(seed, 3));
        }
        text_add(&source, ")");
    }
    text_add(&source, ")");
    exploration *run = begin_under(text_string(&source), "full");
    rewriting_set(run, "arrival", text_string(&arrivals));
    array_free(&source);
    array_free(&arrivals);
    return run;
}

static void adders_fit_ragged_rows_with_slow_or_fast_xors(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 12; trial++) {
        exploration *run = begin_random_addition(&seed);
        run->model.xor_delay = trial % 2 ? GATE_DELAY : 2 * GATE_DELAY;
        assert_int_equal(finish_phase_one(run)->unfinished, 0);
        assert_true(times_fired(run, "fit-jackson-adder") > 0);
        exploration_free(run);
    }
}

static void table_one_finishes_wide_and_signed_designs(void **state) {
    (void)state;
    static const char *const designs[] = {"umul16", "smul9", "ssqr7", "mac6"};
    for (uint32_t i = 0; i < COUNT_OF(designs); i++) {
        exploration *run = begin_under(designs[i], "paper");
        assert_int_equal(finish_phase_one(run)->unfinished, 0);
        assert_int_equal(times_fired(run, "compress-earliest"), 0);
        exploration_free(run);
    }
}

static void other_rules_stand_in_for_those_switched_off(void **state) {
    (void)state;
    static const struct {
        const char *ruleset, *off[4];
    } cases[] = {
        {"paper", {"place-full-adder"}},
        {"paper", {"add-same"}},
        {"full", {"compress-earliest"}},
        {"full", {"compress-4-2", "fit-ling-adder"}},
        {"full",
         {"fit-prefix-adder", "fit-carry-select-adder", "fit-ling-adder", "fit-jackson-adder"}},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = begin_under("umul7", cases[i].ruleset);
        for (uint32_t j = 0; j < COUNT_OF(cases[i].off) && cases[i].off[j]; j++)
            switch_off(run, cases[i].off[j]);
        assert_int_equal(finish_phase_one(run)->unfinished, 0);
        assert_int_equal(times_fired(run, cases[i].off[0]), 0);
        exploration_free(run);
    }
}

static void a_run_without_a_needed_rule_stops(void **state) {
    (void)state;
    static const char *const needed[] = {"place-half-adder", "sum-of-bits", "row-of-rows"};
    for (uint32_t i = 0; i < COUNT_OF(needed); i++) {
        exploration *run = begin_under("umul4", "paper");
        switch_off(run, needed[i]);
        assert_true(finish_phase_one(run)->unfinished > 0);
        assert_int_equal(exploration_next_action(run), NEXT_STUCK);
        exploration_free(run);
    }
}

static void a_fresh_graph_at_every_step_still_finishes(void **state) {
    (void)state;
    exploration *run = begin_under("smul6", "full");
    rewriting_set(run, "iteration-limit", "1");
    assert_int_equal(finish_phase_one(run)->unfinished, 0);
    assert_true(exploration_now(run)->round > 2);
    exploration_free(run);
}

static void a_word_that_holds_itself_is_extracted(void **state) {
    (void)state;
    exploration *run = begin_under("umul3", "full");
    rewriting_load(run, "[phase 1]\npad: (sum ?all...) => (+ 0 (sum ?all...))\n"
                        "wrap: (trunc ?w ?x) => (sum (trunc ?w ?x))\n");
    assert_int_equal(finish_phase_one(run)->unfinished, 0);
    assert_true(times_fired(run, "pad") && times_fired(run, "wrap"));
    exploration_free(run);
}

static void a_wide_design_is_left_to_its_plan(void **state) {
    (void)state;
    exploration *run = begin_under("umul15", "full");
    assert_int_equal(finish_phase_one(run)->unfinished, 0);
    assert_int_equal(exploration_now(run)->round, 1);
    assert_int_equal(times_fired(run, "row-of-rows"), 0);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_fires_and_keeps_the_function),
        cmocka_unit_test(a_counter_is_placed_by_name),
        cmocka_unit_test(both_forms_of_a_product_share_its_class),
        cmocka_unit_test(odd_shapes_finish_under_every_ruleset),
        cmocka_unit_test(adders_fit_ragged_rows_with_slow_or_fast_xors),
        cmocka_unit_test(table_one_finishes_wide_and_signed_designs),
        cmocka_unit_test(other_rules_stand_in_for_those_switched_off),
        cmocka_unit_test(a_run_without_a_needed_rule_stops),
        cmocka_unit_test(a_fresh_graph_at_every_step_still_finishes),
        cmocka_unit_test(a_word_that_holds_itself_is_extracted),
        cmocka_unit_test(a_wide_design_is_left_to_its_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
