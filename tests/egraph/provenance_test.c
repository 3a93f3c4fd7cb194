/* Origins, and that a copy or an import goes on exactly as the original does. */
#include "engine/base/hash.h"
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

static void assert_origin(origin actual, rule_id rule, uint32_t iteration, bool reversed) {
    assert_int_equal(actual.rule, rule);
    assert_int_equal(actual.iteration, iteration);
    assert_int_equal(actual.reversed, reversed);
}

static void nodes_and_unions_name_their_rule_and_iteration(void **state) {
    (void)state;
    egraph *graph = egraph_create((egraph_settings){.provenance = true});
    class_id plain = toy_add(graph, "(l a)"), twice = toy_add(graph, "(f (f a))");
    class_id wrapped = toy_add(graph, "(l (f (f a)))");
    toy_rules set = {0};
    toy_rule(&set, "(g ?0 ?0)", "(f (f ?0))")->both_ways = true;
    toy_rule(&set, "(g ?0 ?0)", "?0");
    toy_iterate(graph, &set, (iteration_plan){.iteration = 1});
    node_id pair = egraph_id_limit(graph) - 1;
    toy_iterate(graph, &set, (iteration_plan){.iteration = 2});
    assert_origin(egraph_origin(graph, wrapped), RULE_INPUT, 0, false);
    assert_origin(egraph_origin(graph, pair), 0, 1, true);

    egraph_image image;
    egraph_export(graph, &image);
    const equality expected[] = {{twice, pair, {0, 1, true}},
                                 {pair, toy_find(graph, "a"), {1, 2, false}},
                                 {plain, wrapped, {RULE_CONGRUENCE, 2, false}}};
    require(image.equalities.count == COUNT_OF(expected));
    EACH(i, image.equalities) {
        origin cause = expected[i].cause;
        assert_int_equal(image.equalities.items[i].left, expected[i].left);
        assert_int_equal(image.equalities.items[i].right, expected[i].right);
        assert_origin(image.equalities.items[i].cause, cause.rule, cause.iteration, cause.reversed);
    }
    assert_int_equal(image.children.items[image.nodes.items[wrapped].first_child], twice);
    egraph_image_free(&image);
    toy_rules_free(&set);
    egraph_free(graph);
}

static void assert_same_images(const egraph *left, const egraph *right) {
    egraph_image one, other;
    egraph_export(left, &one);
    egraph_export(right, &other);
    require(one.children.count == other.children.count);
    EACH(i, one.children)
        assert_int_equal(one.children.items[i], other.children.items[i]);
    require(one.equalities.count == other.equalities.count);
    EACH(i, one.equalities) {
        equality expected = one.equalities.items[i], actual = other.equalities.items[i];
        assert_int_equal(actual.left, expected.left);
        assert_int_equal(actual.right, expected.right);
        assert_origin(actual.cause, expected.cause.rule, expected.cause.iteration,
                      expected.cause.reversed);
    }
    egraph_image_free(&one);
    egraph_image_free(&other);
}

static egraph *reimport(const egraph *graph) {
    egraph_image image;
    egraph_export(graph, &image);
    egraph *imported = egraph_create(egraph_get_settings(graph));
    assert_true(egraph_import(imported, &image));
    assert_null(egraph_check(imported));
    egraph_image_free(&image);
    return imported;
}

static iteration_outcome iterate_beside_twins(egraph *graph, toy_rules *set, iteration_plan plan) {
    egraph *twins[] = {egraph_copy(graph), reimport(graph)};
    iteration_outcome outcome = toy_iterate(graph, set, plan).outcome;
    rule_tally tallies[TOY_RULE_LIMIT];
    memcpy(tallies, set->tallies, sizeof tallies);
    for (uint32_t i = 0; i < COUNT_OF(twins); i++) {
        assert_int_equal(toy_iterate(twins[i], set, plan).outcome, outcome);
        assert_memory_equal(set->tallies, tallies, sizeof tallies);
        toy_assert_same(graph, twins[i]);
        if (egraph_get_settings(graph).provenance)
            assert_same_images(graph, twins[i]);
        egraph_free(twins[i]);
    }
    return outcome;
}

static void copies_and_imports_behave_as_the_original(void **state) {
    (void)state;
    uint32_t outcomes[ITERATION_UNSOUND + 1] = {0};
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 80);
        toy_rules set = {0};
        toy_random_rules(&seed, &set);
        iteration_plan plan = {.iteration = 1};
        if (trial % 3 == 1)
            plan.node_limit = egraph_node_count(graph) + random_below(&seed, 60);
        if (trial % 3 == 2)
            plan.byte_limit = egraph_bytes(graph) + random_below(&seed, 3000);
        for (iteration_outcome outcome = ITERATION_GREW;
             outcome == ITERATION_GREW && plan.iteration < 6 && egraph_id_limit(graph) < 600;
             plan.iteration++) {
            outcome = iterate_beside_twins(graph, &set, plan);
            outcomes[outcome]++;
        }
        toy_rules_free(&set);
        egraph_free(graph);
    }
    assert_in_range(outcomes[ITERATION_NODE_LIMIT], 20, 100);
    assert_in_range(outcomes[ITERATION_BYTE_LIMIT], 20, 100);
}

static void a_malformed_image_is_refused(void **state) {
    (void)state;
    egraph *graph = egraph_create((egraph_settings){.provenance = true});
    class_id wrapped = toy_add(graph, "(f a)");
    egraph_union(graph, wrapped, toy_add(graph, "b"));
    egraph_rebuild(graph);
    egraph_image image;
    egraph_export(graph, &image);
    node_image *node = &image.nodes.items[wrapped];
    const struct {
        uint32_t *field, value;
    } faults[] = {
        {&node->label, UINT32_MAX},
        {&node->first_child, 7},
        {&node->child_count, UINT32_MAX},
        {&image.children.items[0], wrapped},
        {&image.equalities.items[0].right, 3},
        {&image.equalities.items[0].right, wrapped},
    };
    for (uint32_t i = 0; i < COUNT_OF(faults); i++) {
        uint32_t right = *faults[i].field;
        *faults[i].field = faults[i].value;
        egraph *imported = egraph_create(egraph_get_settings(graph));
        assert_false(egraph_import(imported, &image));
        egraph_free(imported);
        *faults[i].field = right;
    }
    egraph_image_free(&image);
    egraph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_and_unions_name_their_rule_and_iteration),
        cmocka_unit_test(copies_and_imports_behave_as_the_original),
        cmocka_unit_test(a_malformed_image_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
