/* The compiled matcher, held against a brute-force one. */
#include "engine/base/hash.h"
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

typedef struct {
    const pattern *shape;
    const egraph *graph;
    toy_matches found;
    class_id last_owner;
} collector;

static bool collect(const match *found, void *context) {
    collector *work = context;
    assert_int_equal(found->owner, egraph_find(work->graph, found->node));
    assert_true(found->owner >= work->last_owner);
    assert_int_equal(pattern_lookup(work->shape, work->graph, found), found->owner);
    work->last_owner = found->owner;
    toy_match copy = {.node = found->node};
    EACH(i, work->shape->parts) {
        pattern_part part = work->shape->parts.items[i];
        if (part.kind == PATTERN_NODE)
            continue;
        id_span bound = found->bindings[part.value];
        copy.bound |= 1U << part.value;
        copy.lengths[part.value] = bound.count;
        EACH(k, bound)
            copy.classes[part.value][k] = bound.items[k];
    }
    array_push(&work->found, copy);
    return true;
}

/* Returns the number of matches. */
static uint32_t compare_matchers(const egraph *graph, pattern shape) {
    collector work = {.shape = &shape, .graph = graph};
    pattern_search(&shape, graph, NULL, collect, &work);
    array_sort(&work.found, toy_match_order);
    toy_matches expected = toy_search(&shape, graph);
    uint32_t count = expected.count;
    assert_int_equal(work.found.count, count);
    EACH(i, work.found)
        assert_memory_equal(&work.found.items[i], &expected.items[i], sizeof(toy_match));
    array_free(&work.found);
    array_free(&expected);
    pattern_free(&shape);
    return count;
}

static void random_patterns_match_as_by_brute_force(void **state) {
    (void)state;
    uint32_t fruitful = 0;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 60);
        for (int i = 0; i < 20; i++)
            fruitful += compare_matchers(graph, toy_random_pattern(&seed)) > 0;
        egraph_free(graph);
    }
    assert_true(fruitful > 2000);
}

/* In a large class the matcher looks a term up once its variables are bound, and uses an index
 * once one operand is. */
static void so_do_repeated_terms_in_large_classes(void **state) {
    (void)state;
    static const char *const shapes[] = {
        "(g (h ?0 ?1) (h ?1 ?0))", "(h (g ?0 ?1) (g (f ?0) ?1))",
        "(g ?0 (h ?0 ?0))",        "(h (f ?0) (g ?0 a))",
        "(g (g ?0 ?0) (h ?0 ?1))", "(l (g a b) (h ?0 ?1) *4)",
        "(g (h ?0 ?1) (h ?0 ?2))", "(h ?0 (g ?1 ?0))",
        "(g ?0 (h ?0 (f ?1)))",
    };
    uint32_t fruitful = 0;
    for (uint64_t trial = 0; trial < 60; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 8);
        for (int i = 0; i < 300; i++) {
            uint32_t kind = TOY_F + random_below(&seed, 4), limit = egraph_id_limit(graph);
            uint32_t children[] = {random_below(&seed, 8), random_below(&seed, 8)};
            if (egraph_add(graph, kind, (id_span){children, LESSER(kind, 2)}) == limit)
                egraph_union(graph, limit, random_below(&seed, 3));
        }
        egraph_rebuild(graph);
        for (uint32_t i = 0; i < COUNT_OF(shapes); i++)
            fruitful += compare_matchers(graph, toy_pattern(shapes[i])) > 0;
        egraph_free(graph);
    }
    assert_true(fruitful > 100);
}

static void chosen_patterns_have_the_right_number_of_matches(void **state) {
    (void)state;
    static const struct {
        const char *term, *shape;
        uint32_t ordered, unordered;
    } cases[] = {
        {"(h a b)", "(h ?0 ?1)", 1, 2},
        {"(h a a)", "(h ?0 ?1)", 1, 1},
        {"(h a b)", "(h ?0 ?0)", 0, 0},
        {"(h a b)", "(h b ?0)", 0, 1},
        {"(h a (h b a))", "(h ?0 (h ?0 ?1))", 0, 1},
        {"(s a b c)", "(s ?0 ?1 ?2)", 1, 6},
        {"(s a a c)", "(s ?0 ?1 *6)", 1, 3},
        {"(s a b a)", "(s *6 a *7)", 2, 1},
        {"(s)", "(s *6)", 1, 1},
        {"(l a b a b)", "(l *4 *4)", 1, 1},
        {"(l a b c)", "(l *4 *5)", 4, 4},
        {"(g (s a b c) (s b c))", "(g (s ?0 *6) (s *6))", 1, 1},
        {"(l a b)", "(l ?0)", 0, 0},
        {"(f a)", "a", 1, 1},
    };
    for (uint32_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        egraph *graph = egraph_create((egraph_settings){.commutative = i % 2 * TOY_COMMUTATIVE});
        toy_add(graph, cases[i / 2].term);
        assert_int_equal(compare_matchers(graph, toy_pattern(cases[i / 2].shape)),
                         i % 2 ? cases[i / 2].unordered : cases[i / 2].ordered);
        egraph_free(graph);
    }
}

static bool stop_at_third(const match *found, void *context) {
    (void)found;
    return ++*(int *)context < 3;
}

static void a_search_ends_when_told_or_cancelled(void **state) {
    (void)state;
    egraph *graph = egraph_create((egraph_settings){.commutative = TOY_COMMUTATIVE});
    toy_add(graph, "(s a b c d e i j k m n o p q r t u v w x y z)");
    /* Too many matches for the test to end unless the search does. */
    pattern shape = toy_pattern("(s ?0 ?1 ?2 ?3 ?4 ?5 ?6 ?7 ?8 *9)");
    int visits = 0;
    pattern_search(&shape, graph, NULL, stop_at_third, &visits);
    assert_int_equal(visits, 3);
    pattern_search(&shape, graph, &(sig_atomic_t){1}, stop_at_third, &visits);
    assert_int_equal(visits, 3);
    pattern_free(&shape);
    egraph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_patterns_match_as_by_brute_force),
        cmocka_unit_test(so_do_repeated_terms_in_large_classes),
        cmocka_unit_test(chosen_patterns_have_the_right_number_of_matches),
        cmocka_unit_test(a_search_ends_when_told_or_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
