/* Phase 1 alone against the textbook circuits of tests/bench/references.tsv. */
#include "tests/arrays/phase_one.h"

#include <stdio.h>

typedef struct {
    const char *design;
    delay depth;
    uint32_t gates;
    delay levels_gained;
} textbook_row;

static const textbook_row textbook[] = {
    {"umul5", 12, 132, 0},  {"umul6", 14, 195, 1},   {"umul8", 16, 375, 1},
    {"umul12", 20, 857, 2}, {"umul16", 22, 1565, 2}, {"usqr8", 13, 188, 2},
    {"usqr12", 16, 458, 2}, {"smul8", 16, 375, 1},   {"mac8", 17, 453, 1},
};

static void designs_are_shallower_without_wasting_gates(void **state) {
    (void)state;
    for (uint32_t i = 0; i < COUNT_OF(textbook); i++) {
        const textbook_row *row = &textbook[i];
        exploration *run = begin_under(row->design, "full");
        const solution *best = finish_phase_one(run);
        assert_in_range(solution_delay(best), 1, (row->depth - row->levels_gained) * GATE_DELAY);
        assert_in_range(best->gates, 1, row->gates * 13 / 10);
        exploration_free(run);
    }
}

static void the_textbook_depth_takes_fewer_gates(void **state) {
    (void)state;
    for (uint32_t i = 0; i < COUNT_OF(textbook); i++) {
        const textbook_row *row = &textbook[i];
        exploration *run = begin_under(row->design, "full");
        char target[16];
        snprintf(target, sizeof target, "%d", row->depth);
        rewriting_set(run, "delay-target", target);
        const solution *best = finish_phase_one(run);
        assert_in_range(solution_delay(best), 1, row->depth * GATE_DELAY);
        assert_in_range(best->gates, 1, row->gates);
        exploration_free(run);
    }
}

static void the_first_estimate_is_kept_to(void **state) {
    (void)state;
    exploration *run = begin_under("umul7x10", "full");
    assert_true(solution_delay(&exploration_now(run)->latest) > 10 * GATE_DELAY);
    rewriting_step(run, 1);
    delay estimate = solution_delay(&exploration_now(run)->latest);
    assert_in_range(solution_delay(finish_phase_one(run)), estimate - GATE_DELAY, estimate);
    exploration_free(run);
}

static void a_late_addend_joins_at_the_end(void **state) {
    (void)state;
    exploration *run = begin_under("mac6", "full");
    rewriting_set(run, "arrival", "c=40");
    assert_in_range(solution_delay(finish_phase_one(run)), 41 * GATE_DELAY, 47 * GATE_DELAY);
    exploration_free(run);
}

static uint32_t gates_of_first_array(delay xor_delay) {
    exploration *run = begin_under("umul16", "full");
    run->model.xor_delay = xor_delay;
    rewriting_step(run, 1);
    uint32_t gates = exploration_now(run)->latest.gates;
    exploration_free(run);
    return gates;
}

static void booth_wins_in_gates_but_its_fanout_loses_in_cells(void **state) {
    (void)state;
    assert_true(gates_of_first_array(GATE_DELAY) > 16 * 16);
    assert_int_equal(gates_of_first_array(2 * GATE_DELAY), 16 * 16);
}

static void table_one_is_no_deeper_than_yosys(void **state) {
    (void)state;
    static const struct {
        const char *design;
        delay depth;
    } star[] = {{"umul3", 9},  {"umul4", 13}, {"umul5", 17}, {"usqr3", 5},
                {"usqr4", 11}, {"usqr5", 16}, {"usqr6", 18}, {"usqr8", 24}};
    for (uint32_t i = 0; i < COUNT_OF(star); i++) {
        exploration *run = begin_under(star[i].design, "paper");
        const solution *best = finish_phase_one(run);
        assert_int_equal(best->unfinished, 0);
        assert_in_range(solution_delay(best), 1, star[i].depth * GATE_DELAY);
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(designs_are_shallower_without_wasting_gates),
        cmocka_unit_test(the_textbook_depth_takes_fewer_gates),
        cmocka_unit_test(the_first_estimate_is_kept_to),
        cmocka_unit_test(a_late_addend_joins_at_the_end),
        cmocka_unit_test(booth_wins_in_gates_but_its_fanout_loses_in_cells),
        cmocka_unit_test(table_one_is_no_deeper_than_yosys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
