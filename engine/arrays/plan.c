/* Tries the tree search with one setting after another, and judges each tree by the adder that it
 * really needs. */
#include "engine/arrays/plan.h"

#include "engine/arrays/schedule.h"
#include "engine/arrays/tree.h"
#include "engine/base/hash.h"

#include <math.h>

enum {
    QUICK_BEAM = 2,
    WIDEST_BEAM = 24,
    MOST_TRIALS = 24,
    FEWEST_TRIALS = 4,
    SEARCH_BUDGET = 400000, /* for bits times beam times trials */
    ESTIMATE_EFFORT = 8,
};

uint64_t heap_profile(const bit_heap *heap) {
    uint64_t hash = 1;
    EACH(column, heap->columns) {
        const wire_list *bits = &heap->columns.items[column];
        hash = hash_mix(hash, bits->count + 1);
        EACH(i, *bits)
            hash = hash_mix(hash, (uint64_t)arrival_key(bits->items[i]));
    }
    return hash;
}

void plan_free(reduction_plan *plan) {
    EACH(i, plan->stages)
        array_free(&plan->stages.items[i].placements);
    array_free(&plan->stages);
    array_free(&plan->delays);
}

typedef struct {
    const bit_heap *heap;
    const delay_model *model;
    plan_goal goal;
    reduction_plan best;
    tree_weights best_weights;
    delay rows_ready; /* when the best plan's two rows are */
} planner;

static void time_adder(const planner *work, const bit_heap *rows, reduction_plan *plan) {
    span_table table = span_table_create(rows, work->model, work->goal.style);
    plan->finish = work->goal.deadline.required;
    EACH(column, rows->columns) {
        array_push(&plan->delays, span_table_bit_delay(&table, rows, column));
        plan->finish = GREATER(plan->finish, array_last(&plan->delays));
    }
    span_table_free(&table);
}

static uint32_t adder_gates(const planner *work, const bit_heap *rows) {
    drafter counter = {.model = work->model};
    adder_goal goal = {work->goal.style, work->goal.deadline, ESTIMATE_EFFORT};
    bit_heap sum = adder_fit(&counter, rows, goal);
    heap_free(&sum);
    return counter.gates;
}

static void try_weights(planner *work, tree_weights weights) {
    reduction_plan plan = {0};
    placement_list tree = tree_search(work->heap, work->model, weights);
    bit_heap rows = plan_schedule(&plan, work->heap, &tree, work->model);
    time_adder(work, &rows, &plan);
    if (plan.finish <= work->best.finish)
        plan.gates += adder_gates(work, &rows);
    if (plan.finish < work->best.finish ||
        (plan.finish == work->best.finish && plan.gates < work->best.gates)) {
        reduction_plan beaten = work->best;
        work->best = plan;
        work->best_weights = weights;
        work->rows_ready = heap_latest(&rows);
        plan = beaten;
    }
    plan_free(&plan);
    heap_free(&rows);
    array_free(&tree);
}

static double random_between(uint64_t *random, double least, double most) {
    return least * pow(most / least, random_below(random, 1024) / 1024.0);
}

static void search_widely(planner *work, cancel_flag cancel) {
    uint32_t bits = heap_bit_count(work->heap);
    uint32_t trials = SEARCH_BUDGET / WIDEST_BEAM / bits;
    trials = LESSER(GREATER(trials, FEWEST_TRIALS), MOST_TRIALS);
    uint32_t beam = SEARCH_BUDGET / trials / bits;
    uint64_t random = 0;
    for (uint32_t trial = 0; trial < trials && !cancelled(cancel); trial++) {
        tree_weights weights = {
            .beam = LESSER(GREATER(beam, QUICK_BEAM), WIDEST_BEAM),
            .use_4_2 = work->goal.use_4_2,
            .aim = work->rows_ready - (delay)random_below(&random, 2 * GATE_DELAY),
        };
        weights.steepness = random_between(&random, 1.4, 2.2);
        weights.carry_bias = random_between(&random, 0.95, 1.08);
        weights.gate_price = random_between(&random, 0.0003, 0.03);
        try_weights(work, weights);
    }
}

/* Each halving of the height takes about two levels of XORs and two of other gates. */
static delay first_aim(const bit_heap *heap, const delay_model *model) {
    double halvings = log2(GREATER(heap_height(heap), 2)) - 1;
    return heap_latest(heap) + (delay)(halvings * (2 * model->xor_delay + 1.5 * GATE_DELAY));
}

static reduction_plan plan_search(const scene *now, const bit_heap *heap, plan_goal goal) {
    planner work = {heap, now->model, goal, .best.finish = NEVER};
    try_weights(&work, (tree_weights){QUICK_BEAM, goal.use_4_2, first_aim(heap, now->model), 1.6, 1,
                                      0.002});
    if (goal.thorough && heap_height(heap) > 2)
        search_widely(&work, now->cancel);
    return work.best;
}

typedef struct {
    uint64_t key;
    reduction_plan *plan;
} cached_plan;

typedef ARRAY(cached_plan) plan_cache;

static void free_cache(void *table) {
    plan_cache *cache = table;
    EACH(i, *cache) {
        plan_free(cache->items[i].plan);
        free(cache->items[i].plan);
    }
    array_free(cache);
    free(cache);
}

static uint64_t cache_key(const scene *now, const bit_heap *heap, plan_goal goal) {
    const int32_t terms[] = {
        now->model->xor_delay, goal.deadline.required, goal.deadline.every_bit,
        (int32_t)goal.style,   goal.use_4_2,           goal.thorough,
    };
    uint64_t key = heap_profile(heap);
    for (uint32_t i = 0; i < COUNT_OF(terms); i++)
        key = hash_mix(key, (uint64_t)terms[i]);
    return key;
}

const reduction_plan *plan_for(const scene *now, const bit_heap *heap, plan_goal goal) {
    cache_slot *slot = &now->caches[CACHE_ARRAYS];
    if (!slot->table)
        *slot = (cache_slot){allocate(1, sizeof(plan_cache)), free_cache};
    plan_cache *cache = slot->table;
    uint64_t key = cache_key(now, heap, goal);
    EACH(i, *cache)
        if (cache->items[i].key == key)
            return cache->items[i].plan;
    reduction_plan plan = plan_search(now, heap, goal);
    /* A search that was cut short must not be found again. */
    array_push(cache,
               (cached_plan){cancelled(now->cancel) ? 0 : key, duplicate(&plan, 1, sizeof plan)});
    return array_last(cache).plan;
}
