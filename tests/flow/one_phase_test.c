/* `phases=1`: one graph, the rules of phases 1 and 2 together, and one cost model. */
#include "tests/support/testing.h"

#include "tests/support/exploring.h"
#include "tests/support/program.h"

#include <stdio.h>
#include <unistd.h>

static const char *const one_phase[] = {"phases=1 ruleset=paper", "phases=1 ruleset=full"};

static void step(exploration *run) {
    failure error;
    require(!exploration_is_over(run));
    require_success(exploration_step(run, &error), error);
}

static bool has_just_fired(const exploration *run, const char *name) {
    return exploration_last_tally(run, exploring_rule(run, name)).fired;
}

static bool ever_fire_together(const char *settings, const char *one, const char *other) {
    exploration *run = exploring_start("umul4", settings);
    bool together = false;
    while (!together && !exploration_is_over(run)) {
        step(run);
        together = has_just_fired(run, one) && has_just_fired(run, other);
    }
    exploration_free(run);
    return together;
}

static void adders_are_placed_while_gates_are_rewritten(void **state) {
    (void)state;
    assert_true(ever_fire_together("phases=1 ruleset=paper", "place-full-adder", "assoc-and"));
    assert_true(ever_fire_together("phases=1", "compress-earliest", "merge-equal-functions"));
    assert_false(ever_fire_together("phases=2 ruleset=paper", "place-full-adder", "assoc-and"));
    assert_false(ever_fire_together("phases=2", "compress-earliest", "merge-equal-functions"));
}

static void every_step_has_all_the_rules_on_the_whole_graph(void **state) {
    (void)state;
    for (uint32_t i = 0; i < COUNT_OF(one_phase); i++) {
        exploration *run = exploring_start("usqr4", one_phase[i]);
        for (; !exploration_is_over(run); step(run)) {
            failure error;
            upcoming_step next;
            require_success(exploration_prepare(run, &next, &error), error);
            uint32_t of_both = 0;
            EACH(at, next.context.enabled)
                of_both += rule_first_phase(run->rules.items[next.context.enabled.items[at]]) > 0;
            assert_int_equal(next.rewrites.count, of_both);
            assert_null(next.plan.focus);
            assert_int_equal(next.start->phase, 1);
            assert_int_equal(next.start->state->roots.count, 1);
            upcoming_step_free(&next);
        }
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

static uint32_t cells_in_best(const exploration *run) {
    term_cone cone = {0};
    term_cone_add_words(&cone, &run->target->terms, &exploration_best(run)->words);
    uint32_t cells = 0;
    EACH(i, cone.order)
        cells += is_closed(term_symbol(&run->target->terms, cone.order.items[i]));
    term_cone_free(&cone);
    return cells;
}

/* Phase 1's own cost model would keep every cell, and count a row of them as finished. */
static void cells_cost_as_much_before_the_last_sum_as_after(void **state) {
    (void)state;
    exploration *run = exploring_start("umul4", "phases=1 ruleset=paper");
    bool opened_early = false;
    for (; !exploration_is_over(run); step(run)) {
        const solution *best = exploration_best(run);
        assert_int_equal(!best->unfinished, exploration_has_gates(run, best));
        /* Its array takes 16 gates, so any more are an adder's. */
        opened_early |= best->unfinished && best->gates > 16 && !cells_in_best(run);
    }
    assert_true(opened_early);
    exploration_free(run);
}

static void the_first_circuit_comes_from_the_graph_that_held_the_product(void **state) {
    (void)state;
    exploration *run = exploring_start("umul4", "phases=1");
    while (exploration_best(run)->unfinished)
        step(run);
    const graph_state *now = exploration_now(run)->state;
    assert_int_equal(
        graph_find_term(now->graph, &run->target->terms, run->target->outputs.items[0].term),
        now->roots.items[0]);
    exploring_proved_depth(run);
    exploration_free(run);
}

static void small_designs_end_proved_at_the_depth_that_was_costed(void **state) {
    (void)state;
    static const char *const designs[] = {"umul1", "usqr3", "usqr5", "umul3", "smul4", "mac3"};
    for (uint32_t i = 0; i < COUNT_OF(designs) * COUNT_OF(one_phase); i++) {
        exploration *run = exploring_finish(designs[i / 2], one_phase[i % 2]);
        exploring_proved_depth(run);
        depth_profile profile = exploration_depths(run, exploration_best(run));
        EACH(bit, profile.depths)
            assert_int_equal(profile.depths.items[bit] * GATE_DELAY,
                             exploration_best(run)->delays.items[bit]);
        depth_profile_free(&profile);
        exploration_free(run);
    }
}

static void the_area_limit_counts_from_the_first_circuit(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul4", "phases=1 area-limit=1");
    while (exploration_best(run)->unfinished)
        step(run);
    uint32_t first = exploration_best(run)->gates;
    require_success(exploration_finish(run, &error), error);
    assert_in_range(exploration_best(run)->gates, 1, first);
    exploration_free(run);
    run = exploring_finish("umul4", "phases=1");
    assert_in_range(exploration_best(run)->gates, first + 1, 3 * first);
    exploration_free(run);
}

static void a_crowded_graph_says_which_limit_to_raise(void **state) {
    (void)state;
    expect_outcome(IN_SCRATCH("umul4", "--set", "phases=1", "--set", "ruleset=paper", "--set",
                              "node-limit=300", "-o", "stuck.v"),
                   2, "raise node-limit");
    assert_int_not_equal(access(scratch_path("stuck.v"), F_OK), 0);
    failure error;
    exploration *run = exploring_finish("umul4", "phases=1 ruleset=paper node-limit=300");
    require_success(exploration_set(run, "node-limit", "auto", &error), error);
    require_success(exploration_finish(run, &error), error);
    exploring_proved_depth(run);
    exploration_free(run);
}

static void the_option_may_change_at_any_step(void **state) {
    (void)state;
    for (uint32_t trial = 0; trial < 16; trial++) {
        failure error;
        bool joins = trial % 2;
        exploration *run = exploring_start("umul3", joins ? "phases=2" : "phases=1");
        while (run->present < trial / 2)
            step(run);
        bool is_in_time = exploration_now(run)->phase == 1 && !exploration_now(run)->stop;
        require_success(exploration_set(run, "phases", joins ? "1" : "2", &error), error);
        require_success(exploration_finish(run, &error), error);
        assert_int_equal(exploration_now(run)->phase, joins && is_in_time ? 1 : 2);
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

static void saving_and_going_back_change_nothing(void **state) {
    (void)state;
    expect_outcome(IN_SCRATCH("usqr5", "--set", "phases=1", "-c", "run; write straight.v"), 0,
                   "exhaustive");
    for (uint32_t steps = 2; steps < 9; steps++) {
        char commands[160];
        snprintf(commands, sizeof commands,
                 "set undo-memory 0; step %u; save half.json; load half.json; run; goto 3; run; "
                 "write resumed.v",
                 steps);
        expect_outcome(IN_SCRATCH("usqr5", "--set", "phases=1", "-c", commands), 0, "exhaustive");
        expect_same_files("straight.v", "resumed.v");
    }
}

/* It was saved by a release in which phase 2 still followed. */
static void an_older_exploration_keeps_its_figures_and_goes_on(void **state) {
    (void)state;
    outcome ran = OPTIMULT("tests/data/saved/version-2-phases-apart.json", "--json", "-c",
                           "status; run; verify; goto 3; set node-limit auto; run; verify");
    expect_status(&ran, 0);
    assert_int_equal(field_number(outcome_reply(&ran, 0), "iteration"), 6);
    assert_int_equal(field_number(outcome_reply(&ran, 0), "nodes"), 121);
    assert_int_equal(field_number(outcome_reply(&ran, 1), "phase"), 2);
    assert_int_equal(field_number(outcome_reply(&ran, 5), "phase"), 1);
    assert_int_equal(field_number(outcome_reply(&ran, 2), "depth"), 4);
    assert_int_equal(field_number(outcome_reply(&ran, 6), "depth"), 2);
    outcome_free(&ran);
}

static void mapping_follows_with_no_phase_2_between(void **state) {
    (void)state;
    exploration *run = exploring_finish("usqr3", "phases=1 map=on effort=low");
    EACH(i, run->history)
        assert_int_not_equal(run->history.items[i]->phase, 2);
    assert_non_null(exploration_best(run)->cells);
    exploring_proved_depth(run);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adders_are_placed_while_gates_are_rewritten),
        cmocka_unit_test(every_step_has_all_the_rules_on_the_whole_graph),
        cmocka_unit_test(cells_cost_as_much_before_the_last_sum_as_after),
        cmocka_unit_test(the_first_circuit_comes_from_the_graph_that_held_the_product),
        cmocka_unit_test(small_designs_end_proved_at_the_depth_that_was_costed),
        cmocka_unit_test(the_area_limit_counts_from_the_first_circuit),
        cmocka_unit_test(a_crowded_graph_says_which_limit_to_raise),
        cmocka_unit_test(the_option_may_change_at_any_step),
        cmocka_unit_test(saving_and_going_back_change_nothing),
        cmocka_unit_test(an_older_exploration_keeps_its_figures_and_goes_on),
        cmocka_unit_test(mapping_follows_with_no_phase_2_between),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
