/* The dot diagram that is worked back from a design. */
#include "engine/base/hash.h"
#include "tests/support/exploring.h"
#include "tests/support/testing.h"
#include "views/array/dots.h"
#include "views/view.h"

static bool step_in_phase_one(exploration *run) {
    failure error;
    if (exploration_is_over(run) ||
        (exploration_now(run)->phase == PHASE_ARRAYS && exploration_next_action(run) == NEXT_PHASE))
        return false;
    require_success(exploration_step(run, &error), error);
    return true;
}

static const dot_diagram *only_diagram(exploration *run, view_state *views) {
    const diagram_set *set = diagrams_of(run, views);
    require(set->arrays.count == 1);
    return &set->arrays.items[0];
}

static void shows_daddas_stages_in_phase_two_as_well(void **state) {
    (void)state;
    static const uint32_t heights[] = {8, 6, 4, 3, 2}, full[] = {3, 12, 9, 11, 0};
    exploration *run = exploring_finish("umul8", "ruleset=dadda");
    view_state views = view_state_create();
    const dot_diagram *diagram = only_diagram(run, &views);
    assert_int_equal(exploration_now(run)->phase, PHASE_GATES);
    require(diagram->stages.count == COUNT_OF(heights));
    EACH(stage, diagram->stages) {
        assert_int_equal(diagram->stages.items[stage].height, heights[stage]);
        assert_int_equal(diagram->stages.items[stage].full_adders, full[stage]);
    }
    assert_int_equal(diagram->adders.count, 35 + 7);
    assert_true(diagram->has_final_adder);
    assert_int_equal(diagram->result.count, 16);
    view_state_free(&views);
    exploration_free(run);
}

static uint64_t stage_worth(const diagram_set *set, const dot_diagram *diagram, uint32_t stage) {
    const column_list *columns = &diagram->stages.items[stage].columns;
    uint64_t worth = 0;
    EACH(column, *columns)
        EACH(line, columns->items[column]) {
            const dot *bit = &diagram->dots.items[columns->items[column].items[line]];
            if (bit->maker == NO_ID || diagram->adders.items[bit->maker].stage < stage)
                worth += (uint64_t)signal_value(&set->signals, bit->term) << column;
        }
    return worth & ((1ULL << diagram->width) - 1);
}

static int64_t give_value(view_state *views, const port *input, uint64_t bits) {
    int64_t value = 0;
    for (uint32_t bit = 0; bit < input->width; bit++) {
        bool is_set = views->inputs.items[input->first_bit + bit] = bits >> bit & 1;
        int64_t worth = (int64_t)is_set << bit;
        value += input->is_signed && bit + 1 == input->width ? -worth : worth;
    }
    return value;
}

static void expect_stages_worth_the_product(exploration *run, view_state *views, uint64_t *seed) {
    const design *target = run->target;
    array_resize(&views->inputs, target->input_count);
    int64_t left = give_value(views, &target->ports.items[0], random_next(seed));
    int64_t right = target->ports.items[1].is_output
                        ? left
                        : give_value(views, &target->ports.items[1], random_next(seed));
    const dot_diagram *diagram = only_diagram(run, views);
    EACH(stage, diagram->stages)
        assert_int_equal(stage_worth(diagrams_of(run, views), diagram, stage),
                         (uint64_t)(left * right) & ((1ULL << diagram->width) - 1));
}

static void every_stage_is_worth_the_product(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"umul4", "ruleset=paper"},
        {"umul7x5", "ruleset=ripple-array"},
        {"smul8", "ruleset=booth"},
        {"smul6", "ruleset=wallace"},
        {"umul8", "ruleset=tree-4-2"},
        {"smul7", "ruleset=left-to-right"},
        {"usqr8", "ruleset=paper"},
        {"usqr7", ""},
        {"umul8", ""},
        {"smul16", ""},
    };
    uint64_t seed = 1;
    for (uint32_t index = 0; index < COUNT_OF(cases); index++) {
        exploration *run = exploring_start(cases[index][0], cases[index][1]);
        view_state views = view_state_create();
        do
            for (int sample = 0; sample < 3; sample++)
                expect_stages_worth_the_product(run, &views, &seed);
        while (step_in_phase_one(run));
        view_state_free(&views);
        exploration_free(run);
    }
}

/* Counts the dots of each kind in a design's finished diagram. */
static void count_kinds(const char *name, const char *settings, uint32_t *counts) {
    exploration *run = exploring_start(name, settings);
    view_state views = view_state_create();
    while (step_in_phase_one(run))
        continue;
    const dot_diagram *diagram = only_diagram(run, &views);
    memset(counts, 0, DOT_KIND_COUNT * sizeof *counts);
    EACH(index, diagram->dots)
        counts[diagram->dots.items[index].kind]++;
    view_state_free(&views);
    exploration_free(run);
}

static void works_back_to_the_partial_products(void **state) {
    (void)state;
    uint32_t counts[DOT_KIND_COUNT];
    count_kinds("umul12", "array=and", counts);
    assert_int_equal(counts[DOT_PRODUCT], 12 * 12);
    assert_int_equal(counts[DOT_LOGIC], 0);
    count_kinds("smul8", "ruleset=dadda", counts);
    assert_int_equal(counts[DOT_PRODUCT], 7 * 7 + 1);
    assert_int_equal(counts[DOT_INVERTED], 2 * 7);
    assert_int_equal(counts[DOT_ONE], 2);
    count_kinds("smul16", "array=booth", counts);
    assert_in_range(counts[DOT_BOOTH], 8 * 16, 8 * 18);
    assert_int_equal(counts[DOT_LOGIC], 0);
}

static void gives_the_booth_digits_their_values(void **state) {
    (void)state;
    exploration *run = exploring_finish("smul6", "ruleset=booth");
    view_state views = view_state_create();
    text digits = {0};
    array_resize(&views.inputs, 12);
    give_value(&views, &run->target->ports.items[1], 14);
    dots_describe_digits(&digits, run->target, only_diagram(run, &views), &views);
    assert_string_equal(text_string(&digits),
                        "d0 = q0-2×q1 = -2,  d1 = q1+q2-2×q3 = 0,  d2 = q3+q4-2×q5 = 1");
    array_free(&digits);
    view_state_free(&views);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shows_daddas_stages_in_phase_two_as_well),
        cmocka_unit_test(every_stage_is_worth_the_product),
        cmocka_unit_test(works_back_to_the_partial_products),
        cmocka_unit_test(gives_the_booth_digits_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
