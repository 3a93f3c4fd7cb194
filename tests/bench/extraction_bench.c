/* Times extraction, called directly, on the graph that the mul4 workload grows. */
#include "engine/egraph/extract.h"

#include "engine/flow/stepper.h"
#include "engine/formats/source.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"
#include "tests/support/workload.h"

#include <stdio.h>
#include <time.h>

enum {
    ITERATIONS = 5,
    RUNS = 5,
};

static exploration *saturate(const char *rules, const char *terms) {
    failure error;
    options settings = options_default(true);
    design *target = design_load(terms, NULL, NULL, &error);
    require_success(target, error);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    require_success(run, error);
    char *source = file_contents(rules);
    require_success(rulebook_load(&run->rules, rules, source, true, target, &settings, &error),
                    error);
    free(source);
    for (int i = 0; i < ITERATIONS; i++)
        require_success(exploration_step(run, &error), error);
    return run;
}

static uint64_t term_size(void *context, symbol label, id_span children, const uint64_t *costs) {
    (void)context, (void)label;
    uint64_t size = 1;
    EACH(i, children)
        size += costs[children.items[i]];
    return size;
}

/* In microseconds of processor time, with the first touch of the results' memory. */
static uint32_t time_extraction(const egraph *graph) {
    clock_t start = clock();
    node_id *picks = allocate(egraph_id_limit(graph), sizeof *picks);
    uint64_t *costs = allocate(egraph_id_limit(graph), sizeof *costs);
    egraph_extract(graph, term_size, NULL, picks, costs);
    clock_t end = clock();
    id_span classes = egraph_classes(graph);
    EACH(i, classes)
        require(egraph_find(graph, picks[classes.items[i]]) == classes.items[i]);
    free(picks);
    free(costs);
    return (uint32_t)((end - start) * 1000000 / CLOCKS_PER_SEC);
}

int main(void) {
    exploration *run = saturate(WORKLOAD_FOLDER "/mul4.rules", WORKLOAD_FOLDER "/mul4.expr");
    const egraph *graph = exploration_now(run)->state->graph;
    id_list times = {0};
    for (int i = 0; i < RUNS; i++)
        array_push(&times, time_extraction(graph));
    array_sort(&times, id_order);
    uint32_t median = times.items[RUNS / 2];
    printf("least term size over %u nodes, median of %d: %.3f s\n", egraph_node_count(graph), RUNS,
           median * 1e-6);
    array_free(&times);
    exploration_free(run);
    return 0;
}
