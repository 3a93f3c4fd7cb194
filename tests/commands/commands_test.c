/* The commands that load, step, travel, show and deliver, through the built program. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

static json_int_t iteration_after(const char *design_name, const char *commands) {
    outcome ran = commands_on(design_name, commands);
    json_int_t iteration = field_number(outcome_reply(&ran, -1), "iteration");
    outcome_free(&ran);
    return iteration;
}

static void status_has_the_promised_fields(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", "set ruleset paper; status; run; verify; status");
    const json_t *first = outcome_reply(&ran, 1), *last = outcome_reply(&ran, -1);
    assert_string_equal(field_string(first, "design"), "usqr3");
    assert_int_equal(field_number(first, "phase"), 1);
    assert_int_equal(field_number(first, "round"), 1);
    assert_int_equal(field_number(first, "iteration"), 0);
    assert_true(field_number(first, "nodes") == field_number(first, "classes"));
    assert_true(json_is_false(json_object_get(first, "done")));
    assert_string_equal(field_string(first, "proof"), "none");

    json_t *delays = json_pack("[iiiiii]", 0, 0, 1, 2, 2, 1);
    expect_same_json(json_object_get(last, "delay"), delays);
    json_decref(delays);
    assert_int_equal(field_number(last, "phase"), 2);
    assert_true(json_is_true(json_object_get(last, "done")));
    assert_int_equal(field_number(last, "gates"), field_number(outcome_reply(&ran, 3), "gates"));
    assert_string_equal(field_string(last, "proof"), "exhaustive");
    outcome_free(&ran);
}

static void history_starts_with_the_input_and_ends_at_the_present(void **state) {
    (void)state;
    outcome ran = commands_on("umul4", "step 3; back; history");
    const json_t *iterations = json_object_get(outcome_reply(&ran, -1), "iterations");
    assert_int_equal(json_array_size(iterations), 3);
    assert_int_equal(field_number(outcome_reply(&ran, -1), "latest"), 3);
    for (size_t index = 0; index < 3; index++) {
        const json_t *entry = json_array_get(iterations, index);
        assert_int_equal(field_number(entry, "iteration"), index);
        assert_int_equal(json_array_size(json_object_get(entry, "delay")), 8);
        assert_true(json_is_real(json_object_get(entry, "apply_seconds")));
    }
    assert_int_equal(field_number(json_array_get(iterations, 2), "nodes"),
                     field_number(outcome_reply(&ran, 1), "nodes"));
    outcome_free(&ran);
}

static void stepping_to_the_end_gives_the_verilog_of_batch_mode(void **state) {
    (void)state;
    static const char *const designs[] = {"usqr4", "smul3"};
    for (uint32_t index = 0; index < COUNT_OF(designs); index++) {
        outcome batch = OPTIMULT(designs[index], "--json", "-o", scratch_path("batch.v"));
        expect_status(&batch, 0);
        text script = {0};
        text_add(&script, "step 2; why sum-of-rows; dot a.dot; back 2; ");
        for (json_int_t left = field_number(outcome_reply(&batch, 0), "iteration"); left; left--)
            text_add(&script, "step; view overview; ");
        text_add(&script, "write stepped.v; status");
        outcome stepped = commands_on(designs[index], text_string(&script));
        expect_same_files("batch.v", "stepped.v");
        expect_same_json(outcome_reply(&batch, 0), outcome_reply(&stepped, -1));
        array_free(&script);
        outcome_free(&batch);
        outcome_free(&stepped);
    }
}

static void step_back_step_gives_the_identical_state(void **state) {
    (void)state;
    outcome ran = commands_on("usqr4", "set undo-memory 0; run phase; step; status; dot one.json; "
                                       "back 3; step 3; status; dot two.json; "
                                       "goto 0; run phase; step; status; dot three.json");
    expect_same_json(outcome_reply(&ran, 3), outcome_reply(&ran, 7));
    expect_same_json(outcome_reply(&ran, 3), outcome_reply(&ran, 12));
    expect_same_files("one.json", "two.json");
    expect_same_files("one.json", "three.json");
    outcome_free(&ran);
}

static void run_stops_at_the_end_of_a_round_or_phase(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", "set ruleset paper; set iteration-limit 5; run round; step;"
                                       "set iteration-limit auto; run phase; step; run; step");
    assert_int_equal(field_number(outcome_reply(&ran, 2), "iteration"), 5);
    assert_string_equal(field_string(outcome_reply(&ran, 2), "stop"), "iteration-limit");
    assert_int_equal(field_number(outcome_reply(&ran, 3), "round"), 2);
    assert_int_equal(field_number(outcome_reply(&ran, 5), "phase"), 1);
    assert_int_equal(field_number(outcome_reply(&ran, 6), "phase"), 2);
    assert_int_equal(field_number(outcome_reply(&ran, 8), "steps"), 0);
    outcome_free(&ran);
}

static void travel_stays_within_the_history(void **state) {
    (void)state;
    assert_int_equal(iteration_after("usqr3", "step 2; back 99"), 0);
    assert_int_equal(iteration_after("usqr3", "step 3; goto 0; goto 2"), 2);
    assert_int_equal(iteration_after("usqr3", "step 0"), 0);
    expect_outcome(OPTIMULT("usqr3", "-c", "step; goto 2"), 2, "from 0 to 1");
    expect_outcome(OPTIMULT("usqr3", "-c", "step -1"), 2, "'-1' is not a number");
    expect_outcome(OPTIMULT("usqr3", "-c", "step 99999999999999999999"), 2, "is not a number");
    expect_outcome(OPTIMULT("usqr3", "-c", "run 3"), 2, "'step N'");
}

static void a_breakpoint_stops_a_run_but_not_batch_mode(void **state) {
    (void)state;
    outcome ran =
        OPTIMULT("usqr3", "--json", "-c", "break nodes > 12; run; back", "-o", scratch_path("b.v"));
    expect_status(&ran, 0);
    assert_contains(field_string(outcome_reply(&ran, 1), "breakpoint"), "nodes");
    assert_true(json_is_false(json_object_get(outcome_reply(&ran, 1), "done")));
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, -1), "done")));
    outcome_free(&ran);
}

static void options_rules_and_switches_survive_load(void **state) {
    (void)state;
    outcome ran =
        commands_on("usqr4", "set node-limit=777; rule mine: (& ?a (& ?a ?b)) => (& ?b ?a);"
                             "rule top: (& p3 p3) => p3; disable mine; disable sop-xor;"
                             "load usqr3; set node-limit; why mine; why sop-xor");
    assert_string_equal(field_string(outcome_reply(&ran, -3), "value"), "777");
    assert_string_equal(field_string(outcome_reply(&ran, -2), "verdict"), "disabled");
    assert_string_equal(field_string(outcome_reply(&ran, -1), "verdict"), "disabled");
    outcome_free(&ran);
    expect_outcome(OPTIMULT("usqr4", "-c", "rule top: (& p3 p3) => p3; load usqr3"), 0,
                   "the rule top was left behind");
}

static void expect_product(const char *design_name, const char *commands, json_t *expected) {
    outcome ran = commands_on(design_name, commands);
    expect_same_json(json_object_get(json_object_get(outcome_reply(&ran, -1), "outputs"), "r"),
                     expected);
    json_decref(expected);
    outcome_free(&ran);
}

static void eval_computes_values_of_any_width_and_sign(void **state) {
    (void)state;
    expect_product("umul4", "eval p=13 q=11", json_integer(143));
    expect_product("usqr3", "run; eval p=0b111; eval p0=0", json_integer(36));
    expect_product("smul4", "step 2; eval p=-8 q=7; eval q=0xF", json_integer(8));
    expect_product("umul64", "eval p=18446744073709551615 q=0xffffffffffffffff",
                   json_string("340282366920938463426481119284349108225"));
    static const char *const misfits[][2] = {{"umul4", "eval p=16"},
                                             {"umul4", "eval p=-1"},
                                             {"smul4", "eval p=8"},
                                             {"smul4", "eval p=-9"}};
    for (uint32_t index = 0; index < COUNT_OF(misfits); index++)
        expect_outcome(OPTIMULT(misfits[index][0], "-c", misfits[index][1]), 2, "does not fit");
    expect_outcome(OPTIMULT("umul4", "-c", "eval x=1"), 2, "the inputs are p, q");
    expect_outcome(OPTIMULT("umul4", "-c", "eval p="), 2, "not a number");
    expect_outcome(OPTIMULT("umul4", "-c", "eval p"), 2, "PORT=VALUE");
}

static void class_lists_nodes_with_their_rules(void **state) {
    (void)state;
    outcome ran = commands_on("usqr3", "step; class (* (row p2 p1 p0) (row p2 p1 p0)); class p1");
    const json_t *nodes = json_object_get(outcome_reply(&ran, 1), "nodes");
    assert_string_equal(field_string(json_array_get(nodes, 0), "rule"), "input");
    assert_int_equal(field_number(json_array_get(nodes, 1), "iteration"), 1);
    nodes = json_object_get(outcome_reply(&ran, 2), "nodes");
    assert_string_equal(field_string(json_array_get(nodes, 0), "op"), "p1");
    outcome_free(&ran);
    expect_outcome(OPTIMULT("usqr3", "-c", "class 9999"), 2, "no class 9999");
}

static void write_gives_each_point_of_the_front(void **state) {
    (void)state;
    outcome listed = commands_on("usqr4", "run; save front.json; front");
    const json_t *points = json_object_get(outcome_reply(&listed, -1), "points");
    assert_true(json_array_size(points) > 0);
    for (size_t index = 0; index < json_array_size(points); index++) {
        text script = {0};
        text_format(&script, "write point.v %zu", index + 1);
        outcome ran = commands_on("front.json", text_string(&script));
        assert_int_equal(field_number(outcome_reply(&ran, 0), "depth"),
                         field_number(json_array_get(points, index), "depth"));
        outcome_free(&ran);
        array_free(&script);
    }
    outcome_free(&listed);
    expect_outcome(OPTIMULT(scratch_path("front.json"), "-c", "write /dev/null 99"), 2,
                   "not a point");
}

static void writing_early_gives_the_final_design_and_stays_in_place(void **state) {
    (void)state;
    outcome ran = commands_on("umul3", "step; write early.v; status; run; write late.v");
    assert_string_equal(field_string(outcome_reply(&ran, 1), "proof"), "exhaustive");
    assert_int_equal(field_number(outcome_reply(&ran, 2), "iteration"), 1);
    outcome_free(&ran);
    expect_same_files("early.v", "late.v");
    expect_outcome(OPTIMULT("usqr3", "--plain", "-c", "write /dev/null"), 2, "Nothing was written");
}

/* A command may refuse, but only in words, and always with one object. */
static void expect_one_reply(const char *const *arguments) {
    outcome ran = program_run(scratch_path(""), NULL, arguments);
    if ((ran.status && ran.status != 2) || json_array_size(ran.replies) != 1 ||
        strchr(ran.output, '\n')[1])
        fail_test("%s: status %d\n%s%s", arguments[2], ran.status, ran.output, ran.errors);
    if (ran.status)
        assert_contains(field_string(outcome_reply(&ran, 0), "error"), " ");
    outcome_free(&ran);
}

static void every_command_answers_with_no_design_before_any_step_and_in_plain_mode(void **state) {
    (void)state;
    outcome help = commands_on("usqr2", "help; view");
    const json_t *rows = json_object_get(outcome_reply(&help, 0), "commands"),
                 *views = json_object_get(outcome_reply(&help, 1), "views");
    ARRAY(char *) lines = {0};
    text line = {0};
    for (size_t index = 0; index < json_array_size(rows); index++)
        array_push(&lines, duplicate_string(field_string(json_array_get(rows, index), "name")));
    for (size_t index = 0; index < json_array_size(views); index++) {
        text_format(&line, "view %s", json_string_value(json_array_get(views, index)));
        array_push(&lines, text_release(&line));
    }
    static const char *const more[] = {"class 0",   "eval p=1",          "goto 0",
                                       "dot x.dot", "dot x.dot circuit", "dot x.svg array",
                                       "write x.v", "save x.json",       "apply sop-xor"};
    for (uint32_t index = 0; index < COUNT_OF(more); index++)
        array_push(&lines, duplicate_string(more[index]));
    EACH(index, lines) {
        expect_one_reply(ARGUMENTS("--json", "-c", lines.items[index]));
        expect_one_reply(ARGUMENTS("--json", "-c", lines.items[index], "usqr2"));
        expect_one_reply(ARGUMENTS("--json", "-c", lines.items[index], "usqr2", "--plain"));
        free(lines.items[index]);
    }
    array_free(&lines);
    outcome_free(&help);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writing_early_gives_the_final_design_and_stays_in_place),
        cmocka_unit_test(status_has_the_promised_fields),
        cmocka_unit_test(history_starts_with_the_input_and_ends_at_the_present),
        cmocka_unit_test(stepping_to_the_end_gives_the_verilog_of_batch_mode),
        cmocka_unit_test(step_back_step_gives_the_identical_state),
        cmocka_unit_test(run_stops_at_the_end_of_a_round_or_phase),
        cmocka_unit_test(travel_stays_within_the_history),
        cmocka_unit_test(a_breakpoint_stops_a_run_but_not_batch_mode),
        cmocka_unit_test(options_rules_and_switches_survive_load),
        cmocka_unit_test(eval_computes_values_of_any_width_and_sign),
        cmocka_unit_test(class_lists_nodes_with_their_rules),
        cmocka_unit_test(write_gives_each_point_of_the_front),
        cmocka_unit_test(every_command_answers_with_no_design_before_any_step_and_in_plain_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
