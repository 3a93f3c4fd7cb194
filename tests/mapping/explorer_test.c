/* Phase 3 is stepped, steered, asked about and saved as the other phases are. */
#include "tests/mapping/mapping.h"

#include <unistd.h>

#define INTO_CELLS "-c", "run phase; run phase"

static void every_way_to_the_end_gives_the_same_file(void **state) {
    (void)state;
    expect_outcome(MAPPED("umul5", "-o", "batch.v"), 0, "");
    expect_outcome(MAPPED("umul5", "--set", "threads=1", "--set", "undo-memory=0", INTO_CELLS, "-c",
                          "step 3; back 2; step; save half.json; run; write stepped.v"),
                   0, "");
    expect_outcome(
        IN_SCRATCH("half.json", "-c", "back; step; save again.json; run; write resumed.v"), 0, "");
    expect_outcome(MAPPED("umul5", INTO_CELLS, "-c", "write ahead.v"), 0, "not yet down to cells");
    expect_same_files("batch.v", "stepped.v");
    expect_same_files("batch.v", "resumed.v");
    expect_same_files("batch.v", "ahead.v");
    expect_same_files("half.json", "again.json");
}

static void each_rule_alone_makes_unions_and_a_right_design(void **state) {
    (void)state;
    static const char *const rules[] = {"match-cells",    "resubstitute-cells", "absorb-cell",
                                        "flip-polarity",  "swap-pins",          "split-on-late",
                                        "swap-by-arrival"};
    expect_outcome(MAPPED("umul6", INTO_CELLS, "-c", "step; save start.json"), 0, "");
    for (uint32_t i = 0; i < COUNT_OF(rules); i++) {
        text script = {0}, said = {0};
        text_format(&script, "apply %s; verify", rules[i]);
        text_format(&said, "%s fired", rules[i]);
        expect_outcome(IN_SCRATCH("start.json", "-c", text_string(&script)), 0, text_string(&said));
        array_free(&script, &said);
    }
}

static void a_disabled_rule_makes_no_move(void **state) {
    (void)state;
    expect_outcome(MAPPED("umul4", "--set", "time-target=max", "-o", "cells.v", "--liberty",
                          made_library("all.lib", (library_recipe){CELLS_ALL, 1, false, 0, 0}),
                          "-c", "disable choose-architecture swap-by-arrival"),
                   0, "");
    assert_true(scratch_has("cells.v", "    adder "));
    expect_outcome(MAPPED("umul4", "--set", "time-target=max", "-o", "cells.v", "--liberty",
                          "all.lib", "-c",
                          "disable choose-architecture swap-by-arrival pack-adder"),
                   0, "");
    assert_false(scratch_has("cells.v", "    adder "));
    expect_outcome(MAPPED("umul3", "-o", "none.v", "-c",
                          "disable match-cells choose-architecture swap-by-arrival"),
                   2, "cannot reach cells");
    assert_int_not_equal(access(scratch_path("none.v"), F_OK), 0);
}

static void why_and_explain_know_the_phase(void **state) {
    (void)state;
    expect_outcome(IN_SCRATCH("umul3", "-c", "why flip-polarity"), 0, "Try: set map on");
    expect_outcome(MAPPED("umul3", "-c", "why flip-polarity"), 0, "It runs in phase 3");
    expect_outcome(MAPPED("umul3", INTO_CELLS, "-c", "why match-cells"), 0, "will-fire");
    expect_outcome(MAPPED("umul3", "-c", "run; why choose-architecture"), 0,
                   "only in the first steps");
    expect_outcome(MAPPED("umul3", "-c", "run; why xor-and"), 0, "wrong-phase");
    expect_outcome(MAPPED("umul3", "-c", "run; explain r[3]"), 0, "phase 3");
}

static void the_views_show_picoseconds(void **state) {
    (void)state;
    outcome ran = MAPPED(
        "umul4", "-c",
        "run; view overview; view array; view rows; view classes; view delay; view rules; view circuit; view history; view timing r[3]; eval p=13 q=11; class r[4]; dot cells.dot circuit; dot graph.dot; dot cells.svg circuit");
    expect_status(&ran, 0);
    assert_contains(ran.output, "ps on the longest path");
    assert_contains(ran.output, "★ the best");
    assert_contains(ran.output, "r[3] settles after");
    assert_contains(ran.output, "sinks   load   slew  delay arrival  slack");
    assert_contains(ran.output, "r=143");
    assert_true(scratch_has("cells.dot", "NAND2X1") && scratch_has("graph.dot", "nand2"));
    outcome_free(&ran);
    expect_outcome(IN_SCRATCH("umul3", "-c", "view timing"), 0, "set map on");
}

static void the_front_trades_picoseconds_for_area(void **state) {
    (void)state;
    outcome ran = IN_SCRATCH("umul3", "--map", "--json", "-c", "run; front; write second.v 2");
    expect_status(&ran, 0);
    const json_t *points = json_object_get(outcome_reply(&ran, 1), "points");
    assert_true(json_array_size(points) >= 3);
    for (size_t i = 1; i < json_array_size(points); i++) {
        const json_t *faster = json_array_get(points, i - 1), *smaller = json_array_get(points, i);
        assert_true(field_real(faster, "delay_ps") < field_real(smaller, "delay_ps") &&
                    field_real(faster, "area") > field_real(smaller, "area"));
    }
    assert_true(field_real(outcome_reply(&ran, 2), "area") ==
                field_real(json_array_get(points, 1), "area"));
    outcome_free(&ran);
}

static void map_may_be_switched_at_any_time(void **state) {
    (void)state;
    expect_outcome(
        IN_SCRATCH(
            "umul3", "-c",
            "run; set effort low; set map on; run; write cells.v; write cells.blif; set map off; write gates.v"),
        0, "");
    assert_true(scratch_has("cells.v", "_cell ("));
    assert_false(scratch_has("gates.v", "_cell ("));
    expect_outcome(MAPPED("umul3", INTO_CELLS, "-c", "set map off; run; status"), 0, "phase 2");
}

static void a_saved_design_outlives_its_library(void **state) {
    (void)state;
    const char *library = made_library("gone.lib", (library_recipe){CELLS_ALL, 1, false, 0, 0});
    outcome first =
        MAPPED("umul4", "--liberty", library, "--json", "-c", "run; save kept.json; back; status");
    assert_int_equal(unlink(library), 0);
    double before = last_figure(first, "delay_ps");
    assert_true(last_figure(IN_SCRATCH("kept.json", "--json", "-c",
                                       "back; save back.json; load back.json; status"),
                            "delay_ps") == before);
    expect_outcome(IN_SCRATCH("kept.json", "-c", "write cells.v"), 2,
                   "cannot read the cell library");
    expect_outcome(IN_SCRATCH("back.json", "-c", "set liberty none; run; write cells.v"), 0, "");
    assert_true(scratch_has("cells.v", "osu018"));
}

/* Saved in the middle of phase 3, and never to be made again. */
static void format_version_2_still_opens(void **state) {
    (void)state;
    outcome ran = OPTIMULT("tests/data/saved/version-2.json", "--json", "-c",
                           "status; back; goto 1", "-o", scratch_path("old.v"));
    expect_status(&ran, 0);
    assert_int_equal(field_number(outcome_reply(&ran, 0), "phase"), PHASE_CELLS);
    assert_true(field_real(outcome_reply(&ran, 0), "delay_ps") > 0);
    assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "exhaustive");
    outcome_free(&ran);
}

static void commands_take_the_names_of_cells(void **state) {
    (void)state;
    outcome ran =
        OPTIMULT("tests/data/saved/version-2.json", "--json", "-c", "find (nand2 ?a ?b); changes");
    expect_status(&ran, 0);
    json_t *first = json_array_get(json_object_get(outcome_reply(&ran, 0), "matches"), 0);
    text script = {0};
    text_format(&script, "class %s", field_string(first, "term"));
    outcome opened =
        OPTIMULT("tests/data/saved/version-2.json", "--json", "-c", text_string(&script));
    expect_status(&opened, 0);
    assert_int_equal(field_number(outcome_reply(&opened, 0), "class"),
                     field_number(first, "class"));
    outcome_free(&ran);
    outcome_free(&opened);
    array_free(&script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_to_the_end_gives_the_same_file),
        cmocka_unit_test(each_rule_alone_makes_unions_and_a_right_design),
        cmocka_unit_test(a_disabled_rule_makes_no_move),
        cmocka_unit_test(why_and_explain_know_the_phase),
        cmocka_unit_test(the_views_show_picoseconds),
        cmocka_unit_test(the_front_trades_picoseconds_for_area),
        cmocka_unit_test(map_may_be_switched_at_any_time),
        cmocka_unit_test(a_saved_design_outlives_its_library),
        cmocka_unit_test(format_version_2_still_opens),
        cmocka_unit_test(commands_take_the_names_of_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
