/* That the left-to-right multiplier is that architecture, and not only right. */
#include "tests/support/testing.h"

#include "tests/support/exploring.h"
#include "tests/support/program.h"
#include "views/array/digits.h"
#include "views/view.h"

static void step(exploration *run, uint32_t count) {
    failure error;
    while (count--)
        require_success(exploration_step(run, &error), error);
}

/* The least significant row, by the multiplier's bit, that a stage's adders take a bit of. */
static uint32_t lowest_row_taken(const dot_diagram *diagram, uint32_t stage, char multiplier) {
    uint32_t lowest = UINT32_MAX;
    EACH(index, diagram->dots) {
        const dot *bit = &diagram->dots.items[index];
        const char *row = strchr(bit->name.string, multiplier);
        if (row && bit->taker != NO_ID && diagram->adders.items[bit->taker].stage == stage)
            lowest = LESSER(lowest, (uint32_t)strtoul(row + 1, NULL, 10));
    }
    return lowest;
}

static void each_step_adds_the_next_row_down(void **state) {
    (void)state;
    static const struct {
        const char *design;
        uint32_t rows;
        char multiplier;
    } cases[] = {{"umul8", 8, 'q'}, {"smul8", 8, 'q'}, {"umul9x6", 6, 'q'}, {"umul6x9", 6, 'p'}};
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = exploring_start(cases[i].design, "ruleset=left-to-right");
        view_state views = view_state_create();
        step(run, 1);
        for (uint32_t stage = 0; stage + 2 < cases[i].rows; stage++) {
            step(run, 1);
            const dot_diagram *diagram = diagrams_of(run, &views)->arrays.items;
            assert_int_equal(diagram->stages.count, stage + 2);
            assert_int_equal(lowest_row_taken(diagram, stage, cases[i].multiplier),
                             cases[i].rows - 3 - stage);
        }
        view_state_free(&views);
        exploration_free(run);
    }
}

static void digits_leave_one_a_step_and_are_converted_in_the_next(void **state) {
    (void)state;
    static const uint32_t left[] = {15, 14, 13, 12, 11, 8, 8},
                          converted[] = {15, 15, 14, 13, 12, 11, 8};
    exploration *run = exploring_start("umul8", "ruleset=left-to-right");
    view_state views = view_state_create();
    step(run, 1);
    for (uint32_t i = 0; i < COUNT_OF(left); i++) {
        step(run, 1);
        const dot_diagram *diagram = diagrams_of(run, &views)->arrays.items;
        assert_int_equal(array_last(&diagram->stages).lowest_digit, left[i]);
        assert_int_equal(diagram->lowest_converted, converted[i]);
        assert_int_equal(rule_fired_in(run, exploration_now(run), "convert-digit"), i > 1 && i < 6);
        assert_int_equal(diagram_is_converted(diagram), i == 6);
    }
    view_state_free(&views);
    exploration_free(run);
}

static json_int_t last_figure(const char *commands, const char *field) {
    outcome ran = commands_on("umul16", commands);
    json_int_t figure = field_number(outcome_reply(&ran, -1), field);
    outcome_free(&ran);
    return figure;
}

static void no_carry_crosses_the_high_half(void **state) {
    (void)state;
    json_int_t fast =
        last_figure("set ruleset left-to-right; set adder kogge-stone; run; status", "depth");
    assert_int_equal(
        last_figure("set ruleset left-to-right; set adder ripple; run; status", "depth"), fast);
    /* The same array with an ordinary adder pays for each of the 16 columns. */
    assert_true(
        last_figure(
            "set ruleset left-to-right; set adder ripple; disable convert-digit; run; status",
            "depth") > fast + 16);
    assert_true(last_figure("set ruleset left-to-right; set adder ripple; run; status", "gates") <
                last_figure("set ruleset left-to-right; run; status", "gates"));
}

static uint64_t nodes_added_by_selection(rule_switch conversion) {
    exploration *run = exploring_start("umul16", "ruleset=left-to-right");
    rule *converter = run->rules.items[exploring_rule(run, "convert-digit")];
    converter->user_switch = conversion;
    step(run, 15);
    converter->user_switch = RULE_SWITCHED_ON;
    step(run, 1);
    uint64_t added = exploration_last_tally(run, exploring_rule(run, "select-high-half")).added;
    exploration_free(run);
    return added;
}

static void the_selection_uses_the_gates_of_earlier_steps(void **state) {
    (void)state;
    /* Twelve digits go before it, and each pair of them has a cell of up to three gates. */
    assert_true(nodes_added_by_selection(RULE_SWITCHED_ON) + 12 * 11 <
                nodes_added_by_selection(RULE_SWITCHED_OFF));
}

static void the_views_tell_of_digits_and_both_forms(void **state) {
    (void)state;
    expect_said("umul6", "set ruleset left-to-right; step 3; step",
                "2 digits have left at the top");
    static const char *const lines[] = {
        "1 half adder; digit 10 leaves", "the adder takes columns 5-0",
        "digit 8 is 2: Q takes Q+1 and a 0", "digit 7 is 1: Q takes Q and a 1",
        "the low half carries 1, which selects Q+1"};
    for (uint32_t i = 0; i < COUNT_OF(lines); i++)
        expect_said("umul6", "set ruleset left-to-right; run; eval p=63 q=61; view array",
                    lines[i]);
}

static void the_selected_form_is_the_high_half_on_every_input(void **state) {
    (void)state;
    exploration *run = exploring_finish("umul5", "ruleset=left-to-right");
    view_state views = view_state_create();
    array_resize(&views.inputs, 10);
    for (uint32_t inputs = 0; inputs < 1024; inputs++) {
        EACH(bit, views.inputs)
            views.inputs.items[bit] = inputs >> bit & 1;
        const diagram_set *set = diagrams_of(run, &views);
        conversion_table table = conversion_of(set->arrays.items, &set->signals);
        require(table.count == 2 * 4 + 1);
        assert_int_equal(strtoul(text_string(&array_last(&table).bits), NULL, 2),
                         inputs % 32 * (inputs / 32) / 32);
        conversion_free(&table);
    }
    view_state_free(&views);
    exploration_free(run);
}

static void why_says_what_each_rule_waits_for(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"umul6", "step; why convert-digit", "no digit of two bits has left"},
        {"umul6", "step 3; why select-high-half", "more than two rows high"},
        {"umul6", "step 5; why left-to-right-row", "two rows are left"},
        {"umul6", "step 5; why convert-digit", "the last digits are select-high-half's job"},
        {"umul6", "step 5; why sklansky-adder", "only the low half needs an adder"},
        {"umul6", "step 5; disable convert-digit; why select-high-half", "convert-digit is off"},
        {"umul2", "step; why select-high-half", "no digit of two bits has left"},
    };
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        text commands = {0};
        text_format(&commands, "set ruleset left-to-right; %s", cases[i][1]);
        expect_said(cases[i][0], text_string(&commands), cases[i][2]);
        array_free(&commands);
    }
}

static void wide_designs_are_proved(void **state) {
    (void)state;
    static const char *const words[] = {"a * b", "a * b + c * a", "c - a * b", "a * b % 65536",
                                        "(a + c) * 46341"};
    for (uint32_t i = 0; i < COUNT_OF(words); i++) {
        text source = {0};
        text_format(&source,
                    "module m(input [15:0] a, b, c, output [32:0] r); assign r = %s; endmodule\n",
                    words[i]);
        expect_said(scratch_file("m.v", text_string(&source)),
                    "set ruleset left-to-right; run; verify", "(formal)");
        array_free(&source);
    }
    expect_said("smul32", "set ruleset left-to-right; run; verify", "(formal)");
    expect_said("smul16", "set ruleset left-to-right; set array booth; run; verify", "(formal)");
}

static void a_restart_or_a_saved_file_changes_nothing(void **state) {
    (void)state;
    static const char *const scripts[] = {
        "set ruleset left-to-right; step 5; save part.json; run; write whole.v",
        "set ruleset left-to-right; set iteration-limit 1; run; write restarted.v",
    };
    for (uint32_t i = 0; i < COUNT_OF(scripts); i++)
        expect_outcome(IN_SCRATCH("umul8", "-c", scripts[i]), 0, "depth 20, 392 gates");
    expect_outcome(IN_SCRATCH("part.json", "-c", "run; write resumed.v; view array"), 0,
                   "digits 10-8 leave");
    expect_same_files("whole.v", "resumed.v");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_step_adds_the_next_row_down),
        cmocka_unit_test(digits_leave_one_a_step_and_are_converted_in_the_next),
        cmocka_unit_test(no_carry_crosses_the_high_half),
        cmocka_unit_test(the_selection_uses_the_gates_of_earlier_steps),
        cmocka_unit_test(the_views_tell_of_digits_and_both_forms),
        cmocka_unit_test(the_selected_form_is_the_high_half_on_every_input),
        cmocka_unit_test(why_says_what_each_rule_waits_for),
        cmocka_unit_test(wide_designs_are_proved),
        cmocka_unit_test(a_restart_or_a_saved_file_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
