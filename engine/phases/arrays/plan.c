/* Tries the tree search at one price of a gate after another, and judges each tree by the adder
 * that it really needs. */
#include "engine/phases/arrays/plan.h"

#include "engine/base/hash.h"
#include "engine/phases/arrays/schedule.h"
#include "engine/phases/arrays/tree.h"

#include <math.h>

enum {
    QUICK_BEAM = 2,
    WIDEST_BEAM = 16,
    MOST_ATTEMPTS = 24,
    FEWEST_ATTEMPTS = 5,
    ATTEMPTS_BUDGET = 8000, /* for bits times attempts */
    BEAM_BUDGET = 16000,    /* for bits times beam */
    MISSES_ALLOWED = 6,     /* slower trees in a row, before higher prices are given up */
    ESTIMATE_EFFORT = 24,
    GATES_PER_LATE_BIT = 10,
    RUNNERS_UP_BUDGET = 1200, /* for bits times runners-up */
};

/* From where gates are as good as free to where only they count. */
#define LOWEST_PRICE 0.0005
#define HIGHEST_PRICE 0.2
/* Around the factor by which an adder's reach grows with each level. */
#define LEAST_STEEPNESS 1.3
#define USUAL_STEEPNESS 1.7
#define MOST_STEEPNESS 2.6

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
    EACH(i, plan->runners_up)
        plan_free(&plan->runners_up.items[i]);
    array_free(&plan->stages, &plan->delays, &plan->runners_up);
}

typedef struct {
    const bit_heap *heap;
    const delay_model *model;
    cancel_flag cancel;
    plan_goal goal;
    reduction_plan best;
    bit_heap best_rows;   /* that it leaves */
    uint32_t adder_gates; /* its adder's part of its gates */
    uint32_t misses;
    ARRAY(reduction_plan) beaten;
    ARRAY(uint64_t) outcomes; /* a hash of the rows and the gates of each tree so far */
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

static uint32_t count_adder(const planner *work, const bit_heap *rows, uint32_t effort) {
    wire_builder counter = {.model = work->model};
    adder_goal goal = {work->goal.style, work->goal.deadline, effort, NEVER, work->cancel};
    bit_heap sum = adder_fit(&counter, rows, goal);
    heap_free(&sum);
    return counter.gates;
}

static bool is_new_outcome(planner *work, const bit_heap *rows, uint32_t gates) {
    uint64_t outcome = hash_mix(heap_profile(rows), gates);
    EACH(i, work->outcomes)
        if (work->outcomes.items[i] == outcome)
            return false;
    array_push(&work->outcomes, outcome);
    return true;
}

/* Completes a plan with its adder. If it is in time, it takes the plan over. */
static void judge_plan(planner *work, const bit_heap *rows, reduction_plan *plan) {
    time_adder(work, rows, plan);
    work->misses = plan->finish > work->best.finish ? work->misses + 1 : 0;
    if (work->misses)
        return;
    uint32_t adder_gates = count_adder(work, rows, ESTIMATE_EFFORT);
    plan->gates += adder_gates;
    for (uint32_t i = 0; work->goal.deadline.every_bit && i < plan->delays.count; i++)
        plan->gates += plan->delays.items[i] == plan->finish ? GATES_PER_LATE_BIT : 0;
    if (plan->finish < work->best.finish || plan->gates < work->best.gates) {
        reduction_plan beaten = work->best;
        work->best = *plan;
        heap_free(&work->best_rows);
        work->best_rows = heap_copy(rows);
        work->adder_gates = adder_gates;
        *plan = beaten;
    }
    array_push(&work->beaten, *plan);
    *plan = (reduction_plan){0};
}

static void try_weights(planner *work, tree_weights weights) {
    reduction_plan plan = {0};
    placement_list tree = tree_search(work->heap, work->model, weights);
    bit_heap rows = plan_schedule(&plan, work->heap, &tree, work->model, work->goal.kit);
    if (is_new_outcome(work, &rows, plan.gates))
        judge_plan(work, &rows, &plan);
    plan_free(&plan);
    heap_free(&rows);
    array_free(&tree);
}

static double between(double least, double most, double part) {
    return least * pow(most / least, part);
}

static uint32_t clamp(uint32_t value, uint32_t least, uint32_t most) {
    return LESSER(GREATER(value, least), most);
}

/* The weights only approximate the adder, so the aim and the steepness vary for variety. */
static void search_prices(planner *work) {
    uint32_t bits = heap_bit_count(work->heap);
    uint32_t attempts = clamp(ATTEMPTS_BUDGET / bits, FEWEST_ATTEMPTS, MOST_ATTEMPTS);
    tree_weights weights = {.beam = clamp(BEAM_BUDGET / bits, QUICK_BEAM, WIDEST_BEAM),
                            .kit = work->goal.kit};
    uint64_t random = 0;
    for (uint32_t attempt = 0; attempt < attempts && work->misses < MISSES_ALLOWED; attempt++) {
        if (cancelled(work->cancel))
            return;
        weights.aim = heap_latest(&work->best_rows) + GATE_DELAY -
                      (delay)random_below(&random, 3 * GATE_DELAY);
        weights.steepness =
            between(LEAST_STEEPNESS, MOST_STEEPNESS, random_below(&random, 100) / 100.0);
        weights.gate_price = between(LOWEST_PRICE, HIGHEST_PRICE, attempt / (attempts - 1.0));
        try_weights(work, weights);
    }
}

/* When area is the question, arrays are often closer than the error of a hasty adder. */
static void recount_adder(planner *work) {
    uint32_t effort = adder_full_effort(&work->best_rows);
    if (work->goal.deadline.required && effort > ESTIMATE_EFFORT)
        work->best.gates += count_adder(work, &work->best_rows, effort) - work->adder_gates;
}

/* Each halving of the height takes about two levels of XORs and two of other gates. */
static delay first_aim(const bit_heap *heap, const delay_model *model) {
    double halvings = log2(GREATER(heap_height(heap), 2)) - 1;
    return heap_latest(heap) + (delay)(halvings * (2 * model->xor_delay + 1.5 * GATE_DELAY));
}

static uint32_t late_bits(const reduction_plan *plan) {
    uint32_t count = 0;
    EACH(i, plan->delays)
        count += plan->delays.items[i] == plan->finish;
    return count;
}

static bool is_as_fast(const planner *work, const reduction_plan *plan) {
    return plan->finish == work->best.finish &&
           (!work->goal.deadline.every_bit || late_bits(plan) <= late_bits(&work->best));
}

/* Gates are only estimated until the adders are built, so the choice among these is left open. */
static void keep_runners_up(planner *work) {
    uint32_t wanted =
        LESSER(RUNNERS_UP_BUDGET / GREATER(heap_bit_count(work->heap), 1), RUNNERS_UP);
    while (work->best.runners_up.count < wanted) {
        reduction_plan *next = NULL;
        EACH(i, work->beaten)
            if (is_as_fast(work, &work->beaten.items[i]) &&
                (!next || work->beaten.items[i].gates < next->gates))
                next = &work->beaten.items[i];
        if (!next)
            break;
        next->gates = GREATER(next->gates, work->best.gates + 1);
        array_push(&work->best.runners_up, *next);
        *next = (reduction_plan){.finish = NEVER};
    }
    EACH(i, work->beaten)
        plan_free(&work->beaten.items[i]);
    array_free(&work->beaten);
}

static reduction_plan plan_search(const rule_context *now, const bit_heap *heap, plan_goal goal) {
    planner work = {heap, now->view.model, now->view.cancel, goal, .best.finish = NEVER};
    try_weights(&work, (tree_weights){QUICK_BEAM, goal.kit, first_aim(heap, now->view.model),
                                      USUAL_STEEPNESS, LOWEST_PRICE});
    if (goal.thorough && heap_height(heap) > 2)
        search_prices(&work);
    if (goal.thorough)
        recount_adder(&work);
    keep_runners_up(&work);
    heap_free(&work.best_rows);
    array_free(&work.outcomes);
    return work.best;
}

static void release_plan(void *plan) {
    plan_free(plan);
    free(plan);
}

static uint64_t cache_key(const rule_context *now, const bit_heap *heap, plan_goal goal) {
    const int32_t terms[] = {
        now->view.model->xor_delay, goal.deadline.required, goal.deadline.every_bit,
        (int32_t)goal.style,        goal.thorough,
    };
    uint64_t key = hash_mix(heap_profile(heap), goal.kit->key);
    for (uint32_t i = 0; i < COUNT_OF(terms); i++)
        key = hash_mix(key, (uint64_t)terms[i]);
    return key;
}

const reduction_plan *plan_for(const rule_context *now, const bit_heap *heap, plan_goal goal) {
    memo_key key = {"plan", cache_key(now, heap, goal)};
    const reduction_plan *known = memo_find(now->memo, key);
    if (known)
        return known;
    reduction_plan plan = plan_search(now, heap, goal);
    /* A search that was cut short must not be found again. */
    if (cancelled(now->view.cancel))
        key = (memo_key){"cancelled plan", now->memo->entries.count};
    return memo_keep(now->memo, key, duplicate(&plan, 1, sizeof plan), release_plan);
}
