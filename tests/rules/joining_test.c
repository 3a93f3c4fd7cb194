/* Left sides of several patterns, or of a bare variable, held against trying every binding. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/flow/stepper.h"
#include "engine/rules/joining.h"
#include "engine/rules/parser.h"
#include "tests/support/rewriting.h"

enum { TRIALS = 40, MOST_CLASSES = 40, CLASS_BITS = 8 };

typedef struct {
    const rule_syntax *query;
    const egraph *graph;
    id_list keys; /* a match's class and bindings, in one number */
} collection;

static bool collect(const match *found, void *context) {
    collection *work = context;
    uint32_t key = found->owner;
    for (uint32_t variable = 0; variable < work->query->variable_count; variable++)
        key = key << CLASS_BITS | found->bindings[variable].items[0];
    array_push(&work->keys, key);
    return true;
}

static void try_bindings(collection *work, match *tried, uint32_t variable) {
    id_span classes = egraph_classes(work->graph);
    if (variable < work->query->variable_count) {
        EACH(i, classes) {
            tried->bindings[variable] = (id_span){&classes.items[i], 1};
            try_bindings(work, tried, variable + 1);
        }
        return;
    }
    class_id previous = tried->owner = pattern_lookup(&work->query->left, work->graph, tried);
    for (uint32_t i = 0; i < work->query->further.count && previous != NO_ID; i++) {
        const further_pattern *next = &work->query->further.items[i];
        class_id owner = pattern_lookup(&next->shape, work->graph, tried);
        previous = next->is_tied && owner != previous ? NO_ID : owner;
    }
    if (previous != NO_ID)
        collect(tried, work);
}

static uint32_t compare(const exploration *run, const char *source) {
    failure error;
    graph_view now = exploration_view(run, exploration_now(run));
    rule_syntax *query = query_parse("query", source, run->target, &error);
    require_success(query, error);
    require(query->variable_count <= 3 && egraph_id_limit(now.graph) <= 1 << CLASS_BITS);
    collection found = {query, now.graph, {0}}, wanted = found;
    syntax_search(query, source_count(query), &now, collect, &found);
    try_bindings(&wanted, &(match){0}, 0);
    array_sort(&found.keys, id_order);
    array_sort(&wanted.keys, id_order);
    uint32_t distinct = 0;
    EACH(i, found.keys)
        if (!i || found.keys.items[i] != found.keys.items[i - 1])
            found.keys.items[distinct++] = found.keys.items[i];
    /* Only the two orders of one commutative node can give the same bindings. */
    assert_true(distinct == found.keys.count || !run->settings.plain);
    found.keys.count = distinct;
    if (!arrays_equal(&found.keys, &wanted.keys))
        fail_test("%s has %u matches, not %u", source, wanted.keys.count, distinct);
    array_free(&found.keys, &wanted.keys);
    rule_syntax_free(query);
    return distinct;
}

static void compare_on_random_graphs(exploration *(*begin)(uint64_t *seed),
                                     const char *const *sources) {
    for (; *sources; sources++) {
        uint32_t matches = 0;
        for (uint64_t trial = 0; trial < TRIALS; trial++) {
            uint64_t seed = trial;
            exploration *run = begin(&seed);
            rewriting_set(run, "node-limit", "50");
            rewriting_step(run, 2);
            if (exploration_now(run)->classes <= MOST_CLASSES)
                matches += compare(run, *sources);
            exploration_free(run);
        }
        if (!matches)
            fail_test("%s never matched", *sources);
    }
}

static void in_another_language(void **state) {
    (void)state;
    compare_on_random_graphs(rewriting_begin_foreign,
                             (const char *[]){"?a", "(g ?a ?b), (g ?b ?c)", "(g ?a ?b), (f ?c)",
                                              "(f ?a), (g ?b ?b)", "(+ ?a ?b), (f ?a), (f ?b)",
                                              "(g ?a ?b) = (g ?b ?a)", "?v = (f ?a), (g ?b ?v)",
                                              "(g x (f ?a)), (- ?b (f ?c))", "(f ?a) = ?a",
                                              "(f ?a), ?b", NULL});
}

static void in_circuits(void **state) {
    (void)state;
    compare_on_random_graphs(rewriting_begin_random,
                             (const char *[]){"(& ?a ?b), (| ?a ?c)", "(^ ?a ?b), (~ ?a), (~ ?b)",
                                              "(| ?a ?b) = (^ ?a ?c)", "(~ ?a), (& ?b (^ ?a ?c))",
                                              NULL});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_another_language),
        cmocka_unit_test(in_circuits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
