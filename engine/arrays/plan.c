/* Tries the tree search at one price of a gate after another, and judges each tree by the adder
 * that it really needs. */
#include "engine/arrays/plan.h"

#include "engine/arrays/schedule.h"
#include "engine/arrays/tree.h"
#include "engine/base/hash.h"

#include <math.h>

enum {
    QUICK_BEAM = 2,
    WIDEST_BEAM = 16,
    MOST_TRIALS = 14,
    FEWEST_TRIALS = 5,
    TRIALS_BUDGET = 8000, /* for bits times trials */
    BEAM_BUDGET = 16000,  /* for bits times beam */
    MISSES_ALLOWED = 2,   /* slower trees in a row, before higher prices are given up */
    ESTIMATE_EFFORT = 24,
};

/* From where gates are as good as free to where only they count. */
#define LOWEST_PRICE 0.0005
#define HIGHEST_PRICE 0.3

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
    cancel_flag cancel;
    plan_goal goal;
    reduction_plan best;
    delay rows_ready; /* when the best plan's two rows are */
} planner;

static void time_adder(const planner *work, const bit_heap *rows, reduction_plan *plan) {
    span_table table = span_table_create(rows, work->model, work->goal.style, work->cancel);
    plan->finish = work->goal.deadline.required;
    EACH(column, rows->columns) {
        array_push(&plan->delays, span_table_bit_delay(&table, rows, column));
        plan->finish = GREATER(plan->finish, array_last(&plan->delays));
    }
    span_table_free(&table);
}

static uint32_t adder_gates(const planner *work, const bit_heap *rows) {
    drafter counter = {.model = work->model};
    adder_goal goal = {work->goal.style, work->goal.deadline, ESTIMATE_EFFORT, NEVER, work->cancel};
    bit_heap sum = adder_fit(&counter, rows, goal);
    heap_free(&sum);
    return counter.gates;
}

/* Keeps the plan if it is the best so far. Returns whether it is as fast as that. */
static bool try_weights(planner *work, tree_weights weights) {
    reduction_plan plan = {0};
    placement_list tree = tree_search(work->heap, work->model, weights);
    bit_heap rows = plan_schedule(&plan, work->heap, &tree, work->model);
    time_adder(work, &rows, &plan);
    bool is_fast = plan.finish <= work->best.finish;
    if (is_fast)
        plan.gates += adder_gates(work, &rows);
    if (plan.finish < work->best.finish || (is_fast && plan.gates < work->best.gates)) {
        reduction_plan beaten = work->best;
        work->best = plan;
        work->rows_ready = heap_latest(&rows);
        plan = beaten;
    }
    plan_free(&plan);
    heap_free(&rows);
    array_free(&tree);
    return is_fast;
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most) {
    return LESSER(GREATER(value, least), most);
}

static void search_prices(planner *work) {
    uint32_t bits = heap_bit_count(work->heap), misses = 0;
    uint32_t trials = clamp(TRIALS_BUDGET / bits, FEWEST_TRIALS, MOST_TRIALS);
    tree_weights weights = {.beam = clamp(BEAM_BUDGET / bits, QUICK_BEAM, WIDEST_BEAM),
                            .use_4_2 = work->goal.use_4_2};
    for (uint32_t trial = 0; trial < trials && misses < MISSES_ALLOWED && !cancelled(work->cancel);
         trial++) {
        weights.aim = work->rows_ready - GATE_DELAY / 2;
        weights.gate_price =
            LOWEST_PRICE * pow(HIGHEST_PRICE / LOWEST_PRICE, trial / (trials - 1.0));
        misses = try_weights(work, weights) ? 0 : misses + 1;
    }
}

/* Each halving of the height takes about two levels of XORs and two of other gates. */
static delay first_aim(const bit_heap *heap, const delay_model *model) {
    double halvings = log2(GREATER(heap_height(heap), 2)) - 1;
    return heap_latest(heap) + (delay)(halvings * (2 * model->xor_delay + 1.5 * GATE_DELAY));
}

static reduction_plan plan_search(const scene *now, const bit_heap *heap, plan_goal goal) {
    planner work = {heap, now->model, now->cancel, goal, .best.finish = NEVER};
    try_weights(
        &work, (tree_weights){QUICK_BEAM, goal.use_4_2, first_aim(heap, now->model), LOWEST_PRICE});
    if (goal.thorough && heap_height(heap) > 2)
        search_prices(&work);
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
