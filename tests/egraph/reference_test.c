/* Rebuilding and iterating, held against a naive e-graph. */
#include "engine/base/hash.h"
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

typedef struct {
    symbol label;
    uint32_t owner;
    id_list children; /* other naive nodes */
} naive_node;

/* No hashing and no union-find: every term is a new node, and a union relabels a whole class. */
typedef struct {
    ARRAY(naive_node) nodes;
    uint32_t commutative;
} naive_graph;

static uint32_t naive_add(naive_graph *naive, symbol label, id_span children) {
    naive_node node = {label, naive->nodes.count, {0}};
    array_append(&node.children, children);
    array_push(&naive->nodes, node);
    return node.owner;
}

static bool naive_union(naive_graph *naive, uint32_t left, uint32_t right) {
    require(GREATER(left, right) < naive->nodes.count);
    uint32_t one = naive->nodes.items[left].owner, other = naive->nodes.items[right].owner;
    uint32_t kept = LESSER(one, other), absorbed = GREATER(one, other);
    for (uint32_t i = 0; i < naive->nodes.count && kept != absorbed; i++)
        if (naive->nodes.items[i].owner == absorbed)
            naive->nodes.items[i].owner = kept;
    return kept != absorbed;
}

static void name_children(const naive_graph *naive, naive_node *node) {
    EACH(i, node->children)
        node->children.items[i] = naive->nodes.items[node->children.items[i]].owner;
    if (naive->commutative >> symbol_operator(node->label) & 1)
        array_sort(&node->children, id_order);
}

static bool are_twins(const naive_node *left, const naive_node *right) {
    return left->label == right->label && left->children.count == right->children.count &&
           !memcmp(left->children.items, right->children.items,
                   left->children.count * sizeof(uint32_t));
}

/* Returns the number of distinct nodes. */
static uint32_t naive_close(naive_graph *naive) {
    uint32_t distinct = 0;
    for (bool changed = true; changed;) {
        changed = false;
        distinct = 0;
        EACH(i, naive->nodes) {
            name_children(naive, &naive->nodes.items[i]);
            uint32_t twin = 0;
            while (!are_twins(&naive->nodes.items[twin], &naive->nodes.items[i]))
                twin++;
            distinct += twin == i;
            changed |= naive_union(naive, twin, i);
        }
    }
    return distinct;
}

static naive_graph naive_of(const egraph *graph) {
    naive_graph naive = {.commutative = egraph_get_settings(graph).commutative};
    for (node_id node = 0; node < egraph_id_limit(graph); node++) {
        naive_add(&naive, egraph_symbol(graph, node), egraph_children(graph, node));
        naive_union(&naive, egraph_find(graph, node), node);
    }
    return naive;
}

/* Every naive class must lie in one class of the graph; equal counts then make them the same. */
static void assert_equivalent(naive_graph *naive, const egraph *graph) {
    assert_int_equal(naive_close(naive), egraph_node_count(graph));
    id_list images = {0}, children = {0};
    array_resize(&images, naive->nodes.count);
    memset(images.items, 0xff, images.count * sizeof *images.items);
    uint32_t classes = 0;
    EACH(i, naive->nodes) {
        naive_node *node = &naive->nodes.items[i];
        array_resize(&children, node->children.count);
        EACH(k, children)
            children.items[k] = images.items[node->children.items[k]];
        node_id found = egraph_lookup(graph, node->label, SPAN_OF(children));
        require(found != NO_ID);
        if (images.items[node->owner] == NO_ID)
            images.items[node->owner] = egraph_find(graph, found);
        assert_int_equal(images.items[node->owner], egraph_find(graph, found));
        classes += node->owner == i;
    }
    assert_int_equal(classes, egraph_classes(graph).count);
    array_free(&images);
    array_free(&children);
}

static void naive_free(naive_graph *naive) {
    EACH(i, naive->nodes)
        array_free(&naive->nodes.items[i].children);
    array_free(&naive->nodes);
}

static void rebuilding_finds_every_congruence_and_no_other(void **state) {
    (void)state;
    uint32_t died = 0;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 200);
        naive_graph naive = naive_of(graph);
        for (int round = 0; round < 6; round++) {
            node_id left = random_below(&seed, 40), right = random_below(&seed, 5);
            assert_true(egraph_union(graph, left, right));
            naive_union(&naive, left, right);
            if (round % 2 == 0)
                continue;
            egraph_rebuild(graph);
            assert_null(egraph_check(graph));
            assert_equivalent(&naive, graph);
        }
        died += egraph_id_limit(graph) - egraph_node_count(graph);
        naive_free(&naive);
        egraph_free(graph);
    }
    assert_true(died > 3000);
}

static void naive_build(naive_graph *naive, const pattern *shape, uint32_t part,
                        const toy_match *found, id_list *out) {
    pattern_part top = shape->parts.items[part];
    if (top.kind != PATTERN_NODE) {
        array_append(out, ((id_span){found->classes[top.value], found->lengths[top.value]}));
        return;
    }
    id_list children = {0};
    id_span parts = pattern_children(shape, part);
    EACH(i, parts)
        naive_build(naive, shape, parts.items[i], found, &children);
    array_push(out, naive_add(naive, top.value, SPAN_OF(children)));
    array_free(&children);
}

static bool at_even_nodes(const rewrite *self, const void *context, const match *found) {
    (void)self, (void)context;
    return found->node % 2 == 0;
}

/* Returns the number of matches. */
static uint32_t naive_apply(naive_graph *naive, const egraph *graph, const pattern *left,
                            const pattern *right, bool guarded) {
    toy_matches found = toy_search(left, graph);
    id_list roots = {0};
    EACH(i, found) {
        if (guarded && found.items[i].node % 2)
            continue;
        naive_build(naive, right, right->parts.count - 1, &found.items[i], &roots);
        require(roots.count == 1);
        naive_union(naive, found.items[i].node, array_pop(&roots));
    }
    uint32_t count = found.count;
    array_free(&found);
    array_free(&roots);
    return count;
}

static bool is_small(const egraph *graph) {
    for (node_id node = 0; node < egraph_id_limit(graph); node++)
        if (egraph_children(graph, node).count > 5)
            return false;
    return egraph_id_limit(graph) < 120;
}

static iteration_outcome compare_iteration(egraph *graph, toy_rules *set, iteration_plan plan) {
    naive_graph naive = naive_of(graph);
    uint32_t matches[TOY_RULE_LIMIT] = {0}, ids = egraph_id_limit(graph);
    EACH(i, *set) {
        const rewrite *rule = &set->rules[i];
        matches[i] = naive_apply(&naive, graph, rule->left, rule->right, rule->guard);
        if (rule->both_ways)
            matches[i] += naive_apply(&naive, graph, rule->right, rule->left, rule->guard);
    }
    iteration_outcome outcome = toy_iterate(graph, set, plan).outcome;
    if (naive.nodes.count < 3000)
        assert_equivalent(&naive, graph);
    EACH(i, *set) {
        rule_tally tally = set->tallies[i];
        assert_int_equal(tally.matches, matches[i]);
        assert_int_equal(tally.matches, tally.rejected + tally.no_ops + tally.fired);
        ids += (uint32_t)tally.added;
    }
    assert_int_equal(ids, egraph_id_limit(graph));
    naive_free(&naive);
    return outcome;
}

static void iterating_equals_applying_every_match_naively(void **state) {
    (void)state;
    uint32_t grew = 0;
    for (uint64_t trial = 0; trial < 400; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 25);
        toy_rules set = {0};
        toy_random_rules(&seed, &set);
        set.rules[1].guard = at_even_nodes;
        iteration_plan plan = {.iteration = 1, .match_limit = trial % 2 ? UINT32_MAX : 0};
        for (; plan.iteration <= 4 && is_small(graph); plan.iteration++)
            grew += compare_iteration(graph, &set, plan) == ITERATION_GREW;
        toy_rules_free(&set);
        egraph_free(graph);
    }
    assert_true(grew > 600);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rebuilding_finds_every_congruence_and_no_other),
        cmocka_unit_test(iterating_equals_applying_every_match_naively),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
