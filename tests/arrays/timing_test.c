/* What the planner predicts is what drafting gives, on seeded random arrivals. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/flow/phases.h"
#include "engine/phases/arrays/schedule.h"
#include "engine/phases/arrays/tree.h"

enum {
    TRIALS = 60,
    LATEST = 6, /* in gates */
};

static delay_model random_model(uint64_t *seed) {
    static const delay xor_delays[] = {GATE_DELAY, 160, 2 * GATE_DELAY};
    return (delay_model){.xor_delay = xor_delays[random_below(seed, COUNT_OF(xor_delays))]};
}

/* Columns may be empty, and may hold the constant. */
static bit_heap random_heap(uint64_t *seed, uint32_t height) {
    bit_heap heap = heap_create(1 + random_below(seed, 24));
    EACH(column, heap.columns) {
        uint32_t count = random_below(seed, 4) ? height : random_below(seed, height + 1);
        for (uint32_t i = 0; i < count; i++) {
            wire bit = {0, (delay)random_below(seed, LATEST) * GATE_DELAY};
            heap_add(&heap, column, !i && !random_below(seed, 8) ? WIRE_ONE : bit);
        }
    }
    heap_sort(&heap);
    return heap;
}

static void expect_predicted(const cell_type *type, uint64_t *seed, bool takes_one) {
    delay_model model = random_model(seed);
    placement placed = {.type = type};
    bit_heap heap = heap_create(CELL_OUTPUTS);
    delay arrival = 0;
    for (uint32_t i = 0; i < type->input_count; i++) {
        arrival += (delay)random_below(seed, 3) * GATE_DELAY;
        heap_add(&heap, 0, !i && takes_one ? WIRE_ONE : (wire){0, arrival});
        placed.inputs[i] = !i && takes_one ? ARRIVAL_OF_ONE : arrival;
    }
    delay said[CELL_OUTPUTS];
    uint32_t gates = compressor_time(&model, &placed, said);
    wire_builder builder = {.model = &model};
    bit_heap left = compressors_apply(&builder, &heap, &(placement_list){&placed, 1, 1});
    assert_int_equal(builder.gates, gates);
    bit_heap expected = heap_create(CELL_OUTPUTS);
    for (uint32_t i = 0; i < type->output_count; i++)
        heap_add(&expected, type->outputs[i].column, (wire){0, said[i]});
    heap_sort(&expected);
    assert_int_equal(heap_bit_count(&left), type->output_count);
    EACH(column, expected.columns)
        EACH(row, expected.columns.items[column])
            assert_int_equal(heap_bit(&left, column, row).arrival,
                             heap_bit(&expected, column, row).arrival);
    heap_free(&heap);
    heap_free(&left);
    heap_free(&expected);
}

static void a_compressor_takes_the_time_that_it_says(void **state) {
    (void)state;
    uint64_t seed = 1;
    rulebook book = phases_rulebook(false);
    uint32_t kinds = 0;
    EACH(id, book) {
        const cell_type *type = book.items[id]->cell;
        kinds += type != NULL;
        for (uint32_t trial = 0; type && trial < 4 * TRIALS; trial++)
            expect_predicted(type, &seed, cell_is_adder(type) && trial % 4 == 0);
    }
    assert_true(kinds >= 5);
    rulebook_free(&book);
}

static void the_stages_of_any_tree_leave_two_rows(void **state) {
    (void)state;
    uint64_t seed = 2;
    rulebook book = phases_rulebook(false);
    id_list every_rule = {0};
    memo kept = {0};
    EACH(id, book)
        array_push(&every_rule, id);
    const compressor_kit *kit = kit_of(
        &(rule_context){.memo = &kept, .rules = &book, .enabled = SPAN_OF(every_rule)}, NO_ID);
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        delay_model model = random_model(&seed);
        bit_heap heap = random_heap(&seed, 3 + trial % 12);
        tree_weights weights = {1 + trial % 5, kit, 12 * GATE_DELAY, 1.7, 0.001};
        placement_list tree = tree_search(&heap, &model, weights);
        reduction_plan plan = {0};
        bit_heap rows = plan_schedule(&plan, &heap, &tree, &model, kit);
        assert_true(heap_height(&rows) <= 2);
        uint32_t scheduled = 0;
        EACH(i, plan.stages)
            scheduled += plan.stages.items[i].placements.count;
        assert_int_equal(scheduled, tree.count);
        plan_free(&plan);
        heap_free(&heap);
        heap_free(&rows);
        array_free(&tree);
    }
    memo_free(&kept);
    array_free(&every_rule);
    rulebook_free(&book);
}

static delay least_delay(const bit_heap *rows, const delay_model *model, adder_style style) {
    span_table table = span_table_create(rows, model, style, NULL);
    delay least = span_table_delay(&table, rows);
    span_table_free(&table);
    return least;
}

static void an_adder_meets_its_deadline(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        delay_model model = random_model(&seed);
        bit_heap rows = random_heap(&seed, 2);
        adder_goal goal = {.style = trial % STYLE_COUNT, .effort = 30, .rival_delay = NEVER};
        goal.deadline.required =
            least_delay(&rows, &model, goal.style) + (delay)random_below(&seed, 3) * GATE_DELAY;
        bit_heap sum = adder_fit(&(wire_builder){.model = &model}, &rows, goal);
        assert_true(heap_height(&sum) <= 1);
        assert_true(heap_latest(&sum) <= goal.deadline.required);
        heap_free(&rows);
        heap_free(&sum);
    }
}

static bit_heap level_rows(uint32_t width) {
    bit_heap rows = heap_create(width);
    for (uint32_t bit = 0; bit < 2 * width; bit++)
        heap_add(&rows, bit / 2, (wire){0, 0});
    return rows;
}

/* A prefix network d gates deep spans a Fibonacci number of positions. */
static void each_style_of_adder_gains_a_level(void **state) {
    (void)state;
    bit_heap rows = level_rows(28);
    assert_int_equal(least_delay(&rows, &UNIT_DELAYS, STYLE_PREFIX), 10 * GATE_DELAY);
    assert_int_equal(least_delay(&rows, &UNIT_DELAYS, STYLE_SELECT), 9 * GATE_DELAY);
    assert_int_equal(least_delay(&rows, &UNIT_DELAYS, STYLE_LING), 8 * GATE_DELAY);
    heap_free(&rows);
    rows = level_rows(33);
    assert_int_equal(least_delay(&rows, &UNIT_DELAYS, STYLE_LING), 9 * GATE_DELAY);
    assert_int_equal(least_delay(&rows, &UNIT_DELAYS, STYLE_JACKSON), 8 * GATE_DELAY);
    heap_free(&rows);
}

static void an_adder_with_time_to_spare_ripples(void **state) {
    (void)state;
    bit_heap rows = level_rows(16);
    wire_builder counter = {.model = &UNIT_DELAYS};
    adder_goal goal = {STYLE_LING, {.required = 100 * GATE_DELAY}, 100, NEVER, NULL};
    bit_heap sum = adder_fit(&counter, &rows, goal);
    assert_int_equal(counter.gates, 2 + 14 * 5 + 2);
    heap_free(&rows);
    heap_free(&sum);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_compressor_takes_the_time_that_it_says),
        cmocka_unit_test(the_stages_of_any_tree_leave_two_rows),
        cmocka_unit_test(an_adder_meets_its_deadline),
        cmocka_unit_test(each_style_of_adder_gains_a_level),
        cmocka_unit_test(an_adder_with_time_to_spare_ripples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
