/* A teacher's task: how it is judged, played and marked. */
#include "tests/support/testing.h"

#include "tests/support/program.h"

#define STAGE "title: T\n---\ndo: load umul3; set ruleset dadda; step\n"
#define SOLVED_IN_TWO "place ha p0q2 p1q1; place ha p1q2 p2q1"
#define SOLVED_IN_THREE "place ha p0q1 p1q0; place fa p0q2 p1q1 p2q0; place ha p1q2 p2q1"

static int write_task(void **state) {
    (void)state;
    scratch_file("task.lesson", STAGE "task: Two rows.\n"
                                      "goal: {placed} = {moves} else By hand.\n"
                                      "goal: {height} <= 2\n"
                                      "score: {adders} adders\n"
                                      "par: run phase\n"
                                      "hint: One.\nhint: It is {height} high.\n"
                                      "solve: place ha p0q2 p1q1 # Now {height} high.\n"
                                      "solve: place ha p1q2 p2q1\n");
    return 0;
}

static outcome in_task(const char *commands) {
    text script = {0};
    text_format(&script, "lesson task.lesson; %s", commands);
    outcome ran = IN_SCRATCH("--json", "-c", text_string(&script));
    expect_status(&ran, 0);
    array_free(&script);
    return ran;
}

static void the_engine_judges_what_the_student_did(void **state) {
    (void)state;
    static const char *const attempts[][2] = {
        {"lesson check", "Not yet. {height} is 3, and must be <= 2."},
        {SOLVED_IN_TWO "; lesson check", "Solved: 2 adders. That is par."},
        {SOLVED_IN_THREE "; lesson check", "Solved: 3 adders. Par is 2."},
        {SOLVED_IN_TWO "; back; lesson check", "Not yet. {height} is 3, and must be <= 2."},
        {"step; lesson check", "Not yet. By hand."},
        {"step; lesson again; " SOLVED_IN_TWO "; lesson check", "Solved: 2 adders. That is par."},
        {"load umul2; step; lesson check", "This is not where the task starts"},
        {"goto 0; lesson check", "This is not where the task starts"},
        {"set adder ripple; " SOLVED_IN_TWO "; set adder auto; lesson check",
         "Not yet. The task is for the options ruleset=dadda"},
        {"set allow-unsound on; rule bad: (& ?a ?b) => ?a; set allow-unsound off; lesson check",
         "Not yet. An unsound rule"},
    };
    for (uint32_t i = 0; i < COUNT_OF(attempts); i++) {
        outcome ran = in_task(attempts[i][0]);
        assert_contains(field_string(outcome_reply(&ran, -1), "verdict"), attempts[i][1]);
        assert_int_equal(json_is_true(json_object_get(outcome_reply(&ran, -1), "solved")),
                         *attempts[i][1] == 'S');
        outcome_free(&ran);
    }
}

static void a_figure_that_is_not_known_meets_no_goal(void **state) {
    (void)state;
    scratch_file("vague.lesson", STAGE "task: Do.\ngoal: {status: nosuch} != 3\n");
    expect_outcome(IN_SCRATCH("-c", "lesson vague.lesson; lesson check"), 0, "Not yet.");
}

static void hints_come_one_at_a_time(void **state) {
    (void)state;
    outcome ran = in_task("lesson hint; lesson hint; lesson hint");
    assert_string_equal(field_string(outcome_reply(&ran, 0), "par"), "2 adders");
    assert_string_equal(field_string(outcome_reply(&ran, 2), "feedback"),
                        "Hint 2 of 2: It is 3 high.");
    assert_string_equal(field_string(outcome_reply(&ran, 3), "feedback"), "Hint 1 of 2: One.");
    outcome_free(&ran);
}

static void the_solution_is_played_and_the_attempt_comes_back(void **state) {
    (void)state;
    outcome ran = in_task("place ha p0q1 p1q0; view array; lesson solution; step; "
                          "lesson solution; lesson solution");
    assert_contains(field_string(outcome_reply(&ran, 3), "feedback"),
                    "step 1 of 2: place ha p0q2 p1q1. Now 3 high.");
    assert_true(json_is_true(json_object_get(outcome_reply(&ran, 5), "solved")));
    assert_string_equal(field_string(outcome_reply(&ran, 6), "text"),
                        field_string(outcome_reply(&ran, 2), "text"));
    outcome_free(&ran);
}

static void hand_in(const char *commands) {
    outcome ran = in_task(commands);
    outcome_free(&ran);
}

static void a_teacher_marks_saved_explorations(void **state) {
    (void)state;
    hand_in(SOLVED_IN_THREE "; save long.json");
    hand_in("run phase; save idle.json");
    expect_outcome(
        IN_SCRATCH("umul3", "--set", "ruleset=dadda", "-c",
                   (SOLVED_IN_TWO "; save short.json; load umul2; step; save other.json")),
        0, "");
    outcome ran =
        IN_SCRATCH("--json", "-c", "mark task.lesson short.json long.json idle.json other.json");
    expect_status(&ran, 1);
    assert_contains(ran.errors, "2 of 4 solved");
    const json_t *marks = json_object_get(outcome_reply(&ran, 0), "marks");
    assert_int_equal(field_number(json_array_get(marks, 0), "score"), 2);
    assert_int_equal(field_number(json_array_get(marks, 1), "score"), 3);
    assert_int_equal(field_number(json_array_get(marks, 1), "par"), 2);
    assert_string_equal(field_string(json_array_get(marks, 2), "verdict"), "Not yet. By hand.");
    assert_true(json_is_null(json_object_get(json_array_get(marks, 3), "page")));
    outcome_free(&ran);
    expect_outcome(IN_SCRATCH("long.json", "-c", "mark task.lesson page 1; back; status"), 0,
                   "long.json: page 1: Solved: 3 adders. Par is 2.");
    scratch_file("torn.json", "{");
    ran = IN_SCRATCH("-c", "mark task.lesson torn.json short.json");
    expect_status(&ran, 2);
    assert_contains(ran.output, "torn.json: Not read: ");
    assert_contains(ran.output, "short.json: page 1: Solved");
    outcome_free(&ran);
    expect_outcome(IN_SCRATCH("-c", "mark task.lesson page 2 short.json"), 2, "sets no task");
    expect_outcome(IN_SCRATCH("-c", "mark task.lesson"), 2, "name the saved explorations");
}

static void mistakes_in_a_task_are_named_with_their_line(void **state) {
    (void)state;
    static const char *const mistakes[][2] = {
        {STAGE "task: Do.\n", "bad.lesson:4: 'task:' and 'goal:' go together"},
        {STAGE "solve: step\n", "bad.lesson:4: 'solve:' needs a line 'task:'"},
        {STAGE "task: Do.\ngoal: {height}<2\n", "bad.lesson:5: a goal compares two things"},
        {STAGE "task: Do.\ngoal: 1 = 2\ngoal: {hight} < 2\n", "bad.lesson:6: no figure 'hight'"},
        {STAGE "task: Do.\ngoal: 1 = 2\npar: run\n", "bad.lesson:6: 'par:' needs a line 'score:'"},
        {STAGE "task: Do.\ngoal: 1 = 2\nscore: {gates}\npar: runn\n", "bad.lesson:7: "},
        {STAGE "task: Do.\ngoal: 1 = 2\nmay-set: ader\n", "bad.lesson:6: "},
        {STAGE "task: Do.\ngoal: 1 = 2\nsolve: stepp\n", "bad.lesson:6: "},
        {STAGE "task: Do.\ngoal: 1 = 2\nask: What?\nanswer: 1\n",
         "bad.lesson:6: a page has a task"},
        {STAGE "task: Do.\ngoal: 1 = 1\ngaol: 1 = 2\n", "bad.lesson:6: no line begins 'gaol:'"},
        {STAGE "task: Do.\ngoal: 1 = 1\nGoal: 1 = 2\n", "did you mean 'goal:'"},
        {STAGE "task: Do.\ngoal: {height} <= two\n", "bad.lesson:5: '<=' compares numbers"},
        {STAGE "task: Do.\ngoal: 1 = 1\nscore: {status: nosuch}\n", "bad.lesson:6: a score begins"},
        {STAGE "mode: fancy\n", "bad.lesson:4: the one mode"},
        {STAGE "do: mark bad.lesson\n", "bad.lesson:4: a lesson cannot run 'mark'"},
        {"title: T\n---\ndo: set adder ripple\ntask: Do.\ngoal: 1 = 2\n",
         "bad.lesson:4: a task needs a design"},
    };
    for (uint32_t i = 0; i < COUNT_OF(mistakes); i++) {
        scratch_file("bad.lesson", mistakes[i][0]);
        expect_outcome(IN_SCRATCH("-c", "lesson bad.lesson; lesson solution"), 2, mistakes[i][1]);
    }
}

static void a_lesson_and_its_user_share_no_rules(void **state) {
    (void)state;
    outcome ran = OPTIMULT("-c", "rule mine: (& ?a ?a) => ?a; lesson e-graphs; rules");
    assert_contains(ran.output, "rotate");
    assert_null(strstr(strstr(ran.output, "page 1 of"), "mine"));
    outcome_free(&ran);
    expect_outcome(OPTIMULT("-c", "lesson e-graphs; lesson quit; rule rotate"), 2, "rotate");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_engine_judges_what_the_student_did),
        cmocka_unit_test(a_figure_that_is_not_known_meets_no_goal),
        cmocka_unit_test(hints_come_one_at_a_time),
        cmocka_unit_test(the_solution_is_played_and_the_attempt_comes_back),
        cmocka_unit_test(a_teacher_marks_saved_explorations),
        cmocka_unit_test(mistakes_in_a_task_are_named_with_their_line),
        cmocka_unit_test(a_lesson_and_its_user_share_no_rules),
    };
    return cmocka_run_group_tests(tests, write_task, NULL);
}
