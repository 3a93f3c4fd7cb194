/* Stepping, travelling and changing one's mind on the way. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "tests/support/exploring.h"
#include "tests/support/program.h"

#include <unistd.h>

static uint64_t fingerprint(const exploration *run) {
    const moment *now = exploration_now(run);
    const egraph *graph = now->state->graph;
    uint64_t hash = now->iteration;
    for (node_id node = 0; node < egraph_id_limit(graph); node++) {
        hash = hash_mix(hash_mix(hash, egraph_symbol(graph, node)), egraph_find(graph, node));
        hash = hash_mix(hash, egraph_origin(graph, node).rule);
    }
    id_span classes = egraph_classes(graph);
    EACH(i, classes)
        hash = hash_mix(hash, now->state->chosen.picks.items[classes.items[i]].node);
    return hash;
}

static void replay_gives_every_earlier_graph(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "undo-memory=0");
    ARRAY(uint64_t) seen = {0};
    array_push(&seen, fingerprint(run));
    while (!exploration_is_over(run)) {
        if (run->present == 3)
            require_success(exploration_apply(run, exploring_rule(run, "place-half-adder"),
                                              EVERY_REWRITE, &error),
                            error);
        else
            require_success(exploration_step(run, &error), error);
        array_push(&seen, fingerprint(run));
        if (run->present == 6)
            require_success(exploration_set(run, "node-limit", "900", &error), error);
    }
    for (uint32_t iteration = seen.count; iteration-- > 0;) {
        require_success(exploration_goto(run, iteration, &error), error);
        assert_int_equal(fingerprint(run), seen.items[iteration]);
        EACH(other, run->history)
            assert_int_equal(run->history.items[other]->state != NULL, other == iteration);
    }
    assert_false(exploration_goto(run, seen.count, &error));
    array_free(&seen);
    exploration_free(run);
}

static void a_different_step_replaces_the_future(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_finish("usqr3", "");
    uint32_t length = run->history.count;
    require_success(exploration_goto(run, 1, &error) && exploration_step(run, &error), error);
    assert_int_equal(run->history.count, length);
    require_success(
        exploration_set(run, "ruleset", "paper", &error) && exploration_step(run, &error), error);
    assert_int_equal(run->history.count, 4);
    require_success(exploration_finish(run, &error), error);
    assert_int_equal(exploring_proved_depth(run), 2);
    exploration_free(run);
}

static void raising_a_limit_reopens_the_round(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "ruleset=paper iteration-limit=2");
    require_success(exploration_step(run, &error) && exploration_step(run, &error), error);
    assert_int_equal(exploration_now(run)->stop, STOP_ITERATION_LIMIT);
    assert_int_not_equal(exploration_next_action(run), NEXT_ITERATE);
    require_success(exploration_set(run, "iteration-limit", "9", &error), error);
    require_success(exploration_step(run, &error), error);
    assert_int_equal(exploration_now(run)->round, 1);
    assert_int_equal(exploration_now(run)->round_iteration, 3);
    exploration_free(run);
}

static void only_a_new_rule_of_its_own_reopens_a_finished_phase(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "ruleset=dadda");
    while (exploration_next_action(run) != NEXT_PHASE)
        require_success(exploration_step(run, &error), error);
    require_success(exploration_set(run, "node-limit", "900", &error), error);
    run->rules.items[exploring_rule(run, "sop-xor")]->user_switch = RULE_SWITCHED_ON;
    assert_int_equal(exploration_next_action(run), NEXT_PHASE);
    run->rules.items[exploring_rule(run, "wallace-stage")]->user_switch = RULE_SWITCHED_ON;
    assert_int_equal(exploration_next_action(run), NEXT_ITERATE);
    exploration_free(run);
}

static void a_cancelled_step_changes_nothing(void **state) {
    (void)state;
    failure error;
    volatile sig_atomic_t cancel = 0;
    exploration *run = exploring_start("umul4", "");
    run->cancel = &cancel;
    while (!exploration_is_over(run)) {
        uint64_t before = fingerprint(run);
        cancel = 1;
        assert_false(exploration_step(run, &error));
        assert_int_equal(error.kind, FAILURE_INTERRUPTED);
        assert_int_equal(fingerprint(run), before);
        cancel = 0;
        require_success(exploration_step(run, &error), error);
    }
    exploration *undisturbed = exploring_finish("umul4", "");
    assert_int_equal(fingerprint(run), fingerprint(undisturbed));
    exploration_free(undisturbed);
    exploration_free(run);
}

static void a_refused_option_changes_nothing(void **state) {
    (void)state;
    static const char *const refused[][3] = {
        {"node-limit", "0", "from 1"},      {"node-limit", "99999999999999999999", "from 1"},
        {"area-limit", "0.5", "from 1"},    {"ruleset", "fast", "paper"},
        {"nod-limit", "5", "'node-limit'"}, {"arrival", "z=1", "no input 'z'"},
        {"arrival", "p=x", "INPUT=GATES"},  {"liberty", "absent.lib", "absent.lib"},
    };
    failure error;
    exploration *run = exploring_start("umul3", "");
    options before = run->settings;
    for (uint32_t i = 0; i < COUNT_OF(refused); i++) {
        assert_false(exploration_set(run, refused[i][0], refused[i][1], &error));
        assert_contains(error.message, refused[i][2]);
        assert_true(options_agree(&before, &run->settings));
    }
    require_success(exploration_set(run, "area-limit", "1.25", &error), error);
    assert_int_equal(run->settings.area_limit, 125);
    require_success(exploration_set(run, "arrival", "p=2, q[1]=5", &error), error);
    const delay arrivals[] = {200, 200, 200, 0, 500, 0};
    assert_memory_equal(run->model.arrivals.items, arrivals, sizeof arrivals);
    exploration_free(run);
}

static void a_stuck_run_says_why_and_writes_nothing(void **state) {
    (void)state;
    const char *path = scratch_path("stuck.v");
    expect_outcome(
        OPTIMULT("umul3", "--set", "ruleset=paper", "-c", "disable and-array", "-o", path), 2,
        "enable and-array");
    expect_outcome(
        OPTIMULT("umul3", "--set", "ruleset=paper", "-c", "disable half-adder-sum", "-o", path), 2,
        "'ha-s'");
    assert_int_not_equal(access(path, F_OK), 0);
    expect_outcome(OPTIMULT("umul3", "--set", "ruleset=paper", "-c",
                            "disable and-array; step 50; enable and-array", "-o", path),
                   0, "");
    assert_int_equal(access(path, F_OK), 0);
}

static void a_wrong_design_is_refused_at_any_stage(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "");
    for (int stage = 0; stage < 2; stage++) {
        solution wrong = solution_copy(exploration_best(run));
        wrong.words.items[0].term = term_input(&run->target->terms, 0);
        if (!stage)
            wrong.words.items[0].term =
                term_make(&run->target->terms, OP_SUM, SPAN(wrong.words.items[0].term));
        assert_null(exploration_verify(run, &wrong, &error));
        assert_int_equal(error.kind, FAILURE_CHECK);
        assert_contains(error.message, "r[0]");
        assert_int_equal(exploration_proof(run), PROOF_NONE);
        solution_free(&wrong);
        assert_non_null(exploration_verify(run, exploration_best(run), &error));
        assert_int_equal(exploration_proof(run), PROOF_EXHAUSTIVE);
        require_success(exploration_finish(run, &error), error);
    }
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replay_gives_every_earlier_graph),
        cmocka_unit_test(a_different_step_replaces_the_future),
        cmocka_unit_test(raising_a_limit_reopens_the_round),
        cmocka_unit_test(only_a_new_rule_of_its_own_reopens_a_finished_phase),
        cmocka_unit_test(a_cancelled_step_changes_nothing),
        cmocka_unit_test(a_refused_option_changes_nothing),
        cmocka_unit_test(a_stuck_run_says_why_and_writes_nothing),
        cmocka_unit_test(a_wrong_design_is_refused_at_any_stage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
