/* Extraction, held against relaxing every node until nothing changes. */
#include "engine/egraph/extract.h"
#include "tests/support/testing.h"
#include "tests/support/toy_graph.h"

/* Rules out TOY_S, so that some classes have no cost. */
static uint64_t weighted_size(void *context, symbol label, id_span children,
                              const uint64_t *costs) {
    uint64_t size = 1 + label % 3 * *(const uint64_t *)context;
    EACH(i, children)
        size += costs[children.items[i]];
    return label == TOY_S ? NO_COST : size;
}

/* Depth above size: a child that is shallower but larger can make its parent worse. */
static uint64_t depth_then_size(void *context, symbol label, id_span children,
                                const uint64_t *costs) {
    (void)context;
    uint64_t depth = 0, size = 1;
    EACH(i, children) {
        depth = GREATER(depth, costs[children.items[i]] >> 32);
        size += costs[children.items[i]] & UINT32_MAX;
    }
    return (depth + (label != TOY_F)) << 32 | size;
}

static uint64_t cost_of(const egraph *graph, node_id node, node_cost cost, void *context,
                        const uint64_t *costs) {
    id_span children = egraph_children(graph, node);
    EACH(i, children)
        if (costs[children.items[i]] == NO_COST)
            return NO_COST;
    return cost(context, egraph_symbol(graph, node), children, costs);
}

/* As a cost exceeds its children's, only the right answer is a fixed point of relaxing. */
static void check_extraction(const egraph *graph, node_cost cost, void *context) {
    node_id *picks = allocate(egraph_id_limit(graph), sizeof *picks);
    uint64_t *costs = allocate(egraph_id_limit(graph), sizeof *costs);
    egraph_extract(graph, cost, context, picks, costs);
    id_span classes = egraph_classes(graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(graph, classes.items[i]);
        uint64_t least = NO_COST;
        node_id best = NO_ID;
        EACH(k, nodes) {
            uint64_t own = cost_of(graph, nodes.items[k], cost, context, costs);
            best = own < least ? nodes.items[k] : best;
            least = LESSER(least, own);
        }
        assert_int_equal(costs[classes.items[i]], least);
        assert_int_equal(picks[classes.items[i]], best);
    }
    free(picks);
    free(costs);
}

static void every_class_gets_its_cheapest_and_oldest_node(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        egraph *graph = toy_random_graph(&seed, toy_random_settings(&seed), 400);
        check_extraction(graph, weighted_size, &(uint64_t){trial * trial});
        check_extraction(graph, depth_then_size, NULL);
        egraph_free(graph);
    }
}

static void a_deep_graph_needs_no_stack(void **state) {
    (void)state;
    egraph *graph = egraph_create((egraph_settings){0});
    class_id tops[] = {toy_add(graph, "a"), toy_add(graph, "b")};
    for (int i = 0; i < 400000; i++)
        tops[i % 2] = egraph_add(graph, TOY_F, SPAN(tops[i % 2]));
    egraph_union(graph, 0, 1);
    egraph_rebuild(graph);
    assert_int_equal(egraph_find(graph, tops[1]), tops[0]);
    check_extraction(graph, depth_then_size, NULL);
    egraph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_class_gets_its_cheapest_and_oldest_node),
        cmocka_unit_test(a_deep_graph_needs_no_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
