/* Users' compressors and rules against the built-in ones, through the built program. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

static const char four_two[] = "tests/data/compressors/four-two.rules";

static json_int_t depth_after(outcome ran) {
    expect_status(&ran, 0);
    json_int_t depth = field_number(outcome_reply(&ran, -1), "depth");
    outcome_free(&ran);
    return depth;
}

static void a_users_compressor_does_the_work_of_the_built_in_one(void **state) {
    (void)state;
    static const char script[] = "disable compress-4-2; run phase";
    assert_int_equal(depth_after(OPTIMULT("umul12", "--json", "-c", script)), 18);
    assert_int_equal(depth_after(OPTIMULT("umul12", "--rules", four_two, "--json", "-c", script)),
                     17);
    outcome ran = OPTIMULT("umul12", "--rules", four_two, "-c",
                           "disable compress-4-2; run phase; view array; why my-4-2; verify");
    expect_status(&ran, 0);
    assert_contains(ran.output, "compressors, ");
    assert_null(strstr(ran.output, "from other gates"));
    assert_contains(ran.output, "The planner's best tree has");
    assert_contains(ran.output, "right on every input");
    outcome_free(&ran);
}

static void why_tells_losing_on_cost_from_never_being_tried(void **state) {
    (void)state;
    scratch_file("slow.rules",
                 "[compressors]\nslow: (sum ?a ?b ?c) =>\n"
                 "  (row (^ (^ (^ (& ?a ?b) (& ?b ?c)) ?a) (^ (& ?a ?c) ?a)) (^ (^ ?a ?b) ?c))\n");
    expect_said("umul6", "rules slow.rules; step; why slow", "it lost on cost");
    expect_said("umul6", "run phase; step; rules slow.rules; why slow", "never shown an array");
    expect_said("umul6", "rules slow.rules; set ruleset dadda; step; why slow",
                "only ruleset=full has the planner");
    expect_said("umul4", "rule [phase 1] idle: (neg 4 (neg 4 ?x)) => (trunc 4 ?x); run; why idle",
                "never shown a class");
}

static void a_wrong_compressor_is_refused(void **state) {
    (void)state;
    scratch_file("wrong.rules",
                 "[compressors]\nlossy: (sum ?a ?b ?c) => (row (& ?a ?b) (^ (^ ?a ?b) ?c))\n");
    outcome ran = IN_SCRATCH("umul4", "--rules", "wrong.rules", "-c", "status");
    assert_int_not_equal(ran.status, 0);
    assert_contains(ran.errors, "wrong.rules:2");
    assert_contains(ran.errors, "unsound");
    outcome_free(&ran);
}

static void the_graph_keeps_several_finished_trees(void **state) {
    (void)state;
    outcome ran = commands_on("umul8", "run phase; find (row ?x...); class r");
    outcome without = commands_on("umul8", "disable other-trees; run phase");
    assert_true(field_number(outcome_reply(&ran, 0), "nodes") >
                field_number(outcome_reply(&without, 1), "nodes"));
    assert_int_equal(field_number(outcome_reply(&ran, 0), "depth"),
                     field_number(outcome_reply(&without, 1), "depth"));
    assert_contains(field_string(outcome_reply(&ran, -1), "text"), "other-trees");
    outcome_free(&ran);
    outcome_free(&without);
}

static json_int_t gates_of_block(const char *changes) {
    text script = {0};
    text_format(&script, "set ruleset paper; %s; apply reuse-block", changes);
    outcome ran = commands_on("usqr3", text_string(&script));
    json_int_t gates = field_number(outcome_reply(&ran, -1), "gates");
    outcome_free(&ran);
    array_free(&script);
    return gates;
}

static void switches_and_rules_reach_a_reused_block(void **state) {
    (void)state;
    json_int_t without = gates_of_block("disable assoc-and factor-and-xor xor-and");
    assert_true(gates_of_block("status") < without);
    assert_int_not_equal(gates_of_block("disable assoc-and factor-and-xor xor-and;"
                                        "rule mine: (& (& ?a ?b) ?c) <=> (& ?a (& ?b ?c))"),
                         without);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_users_compressor_does_the_work_of_the_built_in_one),
        cmocka_unit_test(why_tells_losing_on_cost_from_never_being_tried),
        cmocka_unit_test(a_wrong_compressor_is_refused),
        cmocka_unit_test(the_graph_keeps_several_finished_trees),
        cmocka_unit_test(switches_and_rules_reach_a_reused_block),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
