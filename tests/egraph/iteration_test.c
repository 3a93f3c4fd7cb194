/* What surrounds the rules in an iteration: the scheduler, limits, focus, cancellation, the
 * analysis, dynamic rules and the survey. */
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

typedef struct {
    egraph *graph;
    toy_rules set;
} fixture;

static int set_up(void **state) {
    fixture *test = *state = allocate(1, sizeof *test);
    test->graph = egraph_create((egraph_settings){.provenance = true});
    return 0;
}

static int tear_down(void **state) {
    fixture *test = *state;
    toy_rules_free(&test->set);
    egraph_free(test->graph);
    free(test);
    return 0;
}

static iteration_outcome step(fixture *test, iteration_plan plan) {
    return toy_iterate(test->graph, &test->set, plan).outcome;
}

static void add_pairs(egraph *graph, uint32_t count) {
    class_id first = toy_add(graph, "a");
    for (uint32_t i = 1; i <= count; i++)
        egraph_add(graph, TOY_G,
                   SPAN(first, egraph_add(graph, symbol_make(TOY_LEAF, i), EMPTY_SPAN)));
    egraph_rebuild(graph);
}

static void a_greedy_rule_sits_out_for_longer_each_time(void **state) {
    fixture *test = *state;
    add_pairs(test->graph, 7);
    toy_add(test->graph, "(l a)");
    toy_rule(&test->set, "(g ?0 ?1)", "(h ?0 ?1)");
    toy_rule(&test->set, "(l a *4)", "(l a a *4)");
    test->set.bans[1].times = 10;
    static const char expected[] = "b.b..f";
    for (uint32_t i = 0; expected[i]; i++) {
        assert_int_equal(step(test, (iteration_plan){.iteration = i + 1, .match_limit = 2}),
                         ITERATION_GREW);
        rule_tally tally = test->set.tallies[0];
        assert_int_equal(tally.bans, expected[i] == 'b');
        assert_int_equal(tally.fired, expected[i] == 'f' ? 7 : 0);
        assert_int_equal(tally.matches == 0, expected[i] == '.');
    }
    assert_int_equal(test->set.bans[0].matches, 5);
}

static void bans_are_lifted_when_nothing_else_happens(void **state) {
    fixture *test = *state;
    add_pairs(test->graph, 3);
    toy_rule(&test->set, "(g ?0 ?1)", "(h ?0 ?1)");
    const iteration_outcome expected[] = {ITERATION_WAITED, ITERATION_GREW, ITERATION_SATURATED};
    for (uint32_t i = 0; i < COUNT_OF(expected); i++)
        assert_int_equal(step(test, (iteration_plan){.iteration = i + 1, .match_limit = 2}),
                         expected[i]);
    assert_int_equal(test->set.tallies[0].no_ops, 3);
}

static void no_match_is_applied_at_a_limit(void **state) {
    fixture *test = *state;
    add_pairs(test->graph, 1000);
    toy_rule(&test->set, "(g ?0 ?1)", "(h ?0 (f ?1))");
    assert_int_equal(step(test, (iteration_plan){.node_limit = 2800}), ITERATION_NODE_LIMIT);
    assert_int_equal(egraph_node_count(test->graph), 2801);
    assert_int_equal(test->set.tallies[0].fired, 400);
    assert_int_equal(step(test, (iteration_plan){.node_limit = 2800}), ITERATION_NODE_LIMIT);
    assert_int_equal(egraph_node_count(test->graph), 2801);

    size_t limit = egraph_bytes(test->graph) + 10000;
    assert_int_equal(step(test, (iteration_plan){.byte_limit = limit}), ITERATION_BYTE_LIMIT);
    assert_in_range(egraph_bytes(test->graph), limit, limit + 200);
}

static void a_second_thread_changes_nothing(void **state) {
    fixture *test = *state;
    add_pairs(test->graph, 30000);
    toy_rule(&test->set, "(g ?0 ?1)", "(l ?0 ?1 (f ?1))");
    toy_rule(&test->set, "(l *4 ?0 *5)", "(l *5 *4)");
    toy_rule(&test->set, "(g ?0 ?1)", "(g ?1 ?0)");
    const iteration_plan plans[] = {{0}, {.match_limit = 70000}, {.node_limit = 230000}};
    const iteration_outcome outcomes[] = {ITERATION_GREW, ITERATION_GREW, ITERATION_NODE_LIMIT};
    for (uint32_t i = 0; i < COUNT_OF(plans); i++) {
        egraph *twin = egraph_copy(test->graph);
        toy_rules twin_set = test->set;
        iteration_plan threaded = plans[i];
        threaded.threads = 2;
        assert_int_equal(step(test, plans[i]), outcomes[i]);
        assert_int_equal(toy_iterate(twin, &twin_set, threaded).outcome, outcomes[i]);
        assert_memory_equal(twin_set.tallies, test->set.tallies, sizeof twin_set.tallies);
        toy_assert_same(test->graph, twin);
        egraph_free(twin);
    }
    assert_int_equal(test->set.bans[1].times, 1);
}

static bool always(const rewrite *self, const void *context, const match *found) {
    (void)self, (void)context, (void)found;
    return true;
}

static void stored_matches_count_against_the_byte_limit(void **state) {
    fixture *test = *state;
    toy_add(test->graph, "(l a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a a)");
    toy_rule(&test->set, "(l *0 *1 *2 *3 *4 *5 *6 *7 *8 *9)", "b")->guard = always;
    assert_int_equal(step(test, (iteration_plan){.byte_limit = 100000}), ITERATION_BYTE_LIMIT);
    assert_in_range(test->set.tallies[0].matches, 100, 1000);
}

static void pattern_rules_match_only_in_focus(void **state) {
    fixture *test = *state;
    class_id inside = toy_add(test->graph, "(f a)");
    toy_add(test->graph, "(f b)");
    toy_rule(&test->set, "(f ?0)", "(l ?0)");
    uint8_t focus[4] = {0};
    focus[inside] = 1;
    step(test, (iteration_plan){.focus = focus});
    assert_int_equal(toy_find(test->graph, "(l a)"), inside);
    assert_int_equal(toy_find(test->graph, "(l b)"), NO_ID);
}

static void raise_flag(void *context, const egraph *graph, node_id node) {
    (void)graph, (void)node;
    *(sig_atomic_t *)context = 1;
}

static void cancelling_ends_an_iteration_at_once(void **state) {
    fixture *test = *state;
    add_pairs(test->graph, 5000);
    toy_rule(&test->set, "(g ?0 ?1)", "(h ?0 ?1)");
    sig_atomic_t flag = 0;
    egraph_attach(test->graph, (egraph_analysis){.make = raise_flag, .context = &flag});
    assert_int_equal(step(test, (iteration_plan){.cancel = &flag}), ITERATION_CANCELLED);
    assert_in_range(test->set.tallies[0].fired, 1, 1000);
}

/* The analysis of these tests: a term's value is the sum of its leaves' payloads. */
static void make_sum(void *context, const egraph *graph, node_id node) {
    id_list *sums = context;
    assert_int_equal(node, sums->count);
    assert_int_equal(egraph_find(graph, node), node);
    uint32_t sum = symbol_payload(egraph_symbol(graph, node));
    id_span children = egraph_children(graph, node);
    EACH(i, children) {
        assert_int_equal(egraph_find(graph, children.items[i]), children.items[i]);
        sum += sums->items[children.items[i]];
    }
    array_push(sums, sum);
}

static bool merge_sums(void *context, class_id kept, class_id absorbed) {
    const id_list *sums = context;
    assert_true(kept < absorbed);
    return sums->items[kept] == sums->items[absorbed];
}

static void the_analysis_follows_sound_rules_and_names_an_unsound_one(void **state) {
    fixture *test = *state;
    id_list sums = {0};
    egraph_attach(test->graph, (egraph_analysis){make_sum, merge_sums, &sums});
    class_id first = toy_add(test->graph, "(g (g (g (g b c) d) e) i)");
    assert_false(egraph_union(test->graph, first, toy_find(test->graph, "b")));
    egraph_rebuild(test->graph);
    toy_rule(&test->set, "(g ?0 ?1)", "(g ?1 ?0)");
    toy_rule(&test->set, "(g (g ?0 ?1) ?2)", "(g ?0 (g ?1 ?2))")->both_ways = true;
    while (step(test, (iteration_plan){0}) != ITERATION_SATURATED)
        assert_int_equal(sums.count, egraph_id_limit(test->graph));
    assert_int_equal(egraph_classes(test->graph).count, 31);

    class_id list = toy_add(test->graph, "(l b c d)");
    class_id bound[] = {toy_find(test->graph, "b"), NO_ID, toy_find(test->graph, "c")};
    toy_rule(&test->set, "(l ?0 *2)", "(l *2)");
    iteration_result result = toy_iterate(test->graph, &test->set, (iteration_plan){0});
    assert_int_equal(result.outcome, ITERATION_UNSOUND);
    assert_int_equal(result.culprit.rule, 2);
    assert_int_equal(result.culprit_node, list);
    assert_memory_equal(result.culprit_bindings, bound, sizeof bound);
    array_free(&sums);
}

enum { TOWER_HEIGHT = 50000 };

/* Offers a tower of f over the second child of each g whose children differ. */
static void search_towers(const rewrite *self, const void *context, proposals *offers) {
    (void)self;
    const egraph *graph = context;
    for (node_id node = 0; node < egraph_id_limit(graph); node++) {
        id_span children = egraph_children(graph, node);
        if (egraph_symbol(graph, node) != TOY_G)
            continue;
        if (children.items[0] == children.items[1]) {
            proposal_reject(offers, node, "its children are equal");
            continue;
        }
        part_id unused = proposal_draft(offers, TOY_S, children), tower = children.items[1];
        assert_int_equal(proposal_draft(offers, TOY_S, children), unused);
        assert_int_equal(proposal_symbol(offers, unused), TOY_S);
        for (int i = 0; i < TOWER_HEIGHT; i++)
            tower = proposal_draft(offers, TOY_F, SPAN(tower));
        if (!propose(offers, node, tower))
            return;
    }
}

static bool count_sighting(const sighting *seen, void *context) {
    ((uint32_t *)context)[seen->kind] += seen->count;
    return true;
}

static void assert_survey(const fixture *test, uint32_t rejected, uint32_t equal, uint32_t fresh) {
    uint32_t counts[3] = {0};
    rewrite_survey(test->graph, &test->set.rules[0], &(iteration_plan){.context = test->graph},
                   count_sighting, counts);
    assert_memory_equal(counts, ((uint32_t[]){rejected, equal, fresh}), sizeof counts);
}

static void a_dynamic_rule_adds_only_what_it_proposes(void **state) {
    fixture *test = *state;
    toy_add(test->graph, "(l (g a a) (g a b) (g c b) (f b))");
    uint32_t before = egraph_node_count(test->graph);
    test->set.rules[test->set.count++] = (rewrite){.search = search_towers};
    assert_survey(test, 1, 0, 2);
    assert_int_equal(step(test, (iteration_plan){.context = test->graph, .match_limit = 1}),
                     ITERATION_WAITED);
    assert_int_equal(step(test, (iteration_plan){.context = test->graph}), ITERATION_GREW);
    rule_tally expected = {
        .matches = 3, .rejected = 1, .fired = 2, .added = TOWER_HEIGHT - 1, .merges = 1};
    assert_memory_equal(&test->set.tallies[0], &expected, sizeof expected);
    assert_int_equal(egraph_node_count(test->graph), before + TOWER_HEIGHT - 1);
    assert_int_equal(toy_find(test->graph, "(g a b)"), toy_find(test->graph, "(g c b)"));
    assert_survey(test, 1, 2, 0);
}

static bool sees_the_first_graph(const rewrite *self, const void *context, const match *found) {
    (void)self;
    assert_int_equal(toy_find(context, "(l a)"), NO_ID);
    return found->bindings[0].items[0] == toy_find(context, "a");
}

static void guards_see_the_graph_as_it_stood(void **state) {
    fixture *test = *state;
    toy_add(test->graph, "(g (f a) (f b))");
    toy_rule(&test->set, "(f ?0)", "(l ?0)");
    toy_rule(&test->set, "(f ?0)", "(s ?0)")->guard = sees_the_first_graph;
    step(test, (iteration_plan){.context = test->graph});
    assert_int_equal(test->set.tallies[1].rejected, 1);
    assert_int_equal(toy_find(test->graph, "(s a)"), toy_find(test->graph, "(l a)"));
}

static void the_survey_foretells_which_rules_fire(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        fixture test = {.graph = toy_random_graph(&seed, toy_random_settings(&seed), 40)};
        toy_random_rules(&seed, &test.set);
        for (int round = 0; round < 3 && egraph_id_limit(test.graph) < 200; round++) {
            uint32_t counts[TOY_RULE_LIMIT][3] = {0};
            bool any_new = false;
            EACH(i, test.set)
                rewrite_survey(test.graph, &test.set.rules[i], &(iteration_plan){0}, count_sighting,
                               counts[i]);
            iteration_outcome outcome = step(&test, (iteration_plan){0});
            EACH(i, test.set) {
                rule_tally tally = test.set.tallies[i];
                uint32_t fresh = counts[i][SIGHTING_NEW];
                assert_int_equal(tally.matches, counts[i][SIGHTING_EQUAL] + fresh);
                assert_in_range(tally.fired, fresh && !any_new, fresh);
                any_new |= fresh > 0;
            }
            assert_int_equal(outcome, any_new ? ITERATION_GREW : ITERATION_SATURATED);
        }
        toy_rules_free(&test.set);
        egraph_free(test.graph);
    }
}

#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(a_greedy_rule_sits_out_for_longer_each_time),
        FIXTURE_TEST(bans_are_lifted_when_nothing_else_happens),
        FIXTURE_TEST(no_match_is_applied_at_a_limit),
        FIXTURE_TEST(a_second_thread_changes_nothing),
        FIXTURE_TEST(stored_matches_count_against_the_byte_limit),
        FIXTURE_TEST(pattern_rules_match_only_in_focus),
        FIXTURE_TEST(cancelling_ends_an_iteration_at_once),
        FIXTURE_TEST(the_analysis_follows_sound_rules_and_names_an_unsound_one),
        FIXTURE_TEST(a_dynamic_rule_adds_only_what_it_proposes),
        FIXTURE_TEST(guards_see_the_graph_as_it_stood),
        cmocka_unit_test(the_survey_foretells_which_rules_fire),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
