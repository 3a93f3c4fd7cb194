/* A large design is optimised in parts, which can be listed and stepped into. */
#include "engine/formats/source.h"
#include "tests/support/exploring.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static const char engine[] = "tests/data/parts/engine.v";

enum { SUBTRACTER_LINE = 19, COUNTER_LINE = 20, LANE_LINE = 4 };

static outcome replies_to(const char *source, const char *commands) {
    outcome ran = OPTIMULT(source, "--json", "-c", commands);
    expect_status(&ran, 0);
    return ran;
}

static json_t *part_at_line(const json_t *listing, long line) {
    size_t index;
    json_t *part;
    json_array_foreach(json_object_get(listing, "parts"), index, part) {
        const char *source = field_string(part, "source");
        assert_contains(source, "engine.v:");
        if (strtol(strrchr(source, ':') + 1, NULL, 10) == line)
            return part;
    }
    fail_test("no part is at line %ld", line);
}

static void each_part_is_listed_with_its_line_and_gain(void **state) {
    (void)state;
    outcome ran = replies_to(engine, "parts; run; parts; verify");
    json_t *listing = outcome_reply(&ran, 2), *product = part_at_line(listing, LANE_LINE);
    assert_true(json_is_null(
        json_object_get(part_at_line(outcome_reply(&ran, 0), LANE_LINE), "depth_after")));
    assert_int_equal(json_array_size(json_object_get(listing, "parts")), 4);
    assert_string_equal(field_string(product, "operands"), "8×8");
    assert_string_equal(field_string(part_at_line(listing, SUBTRACTER_LINE), "operands"),
                        "16 - 16");
    assert_string_equal(field_string(part_at_line(listing, COUNTER_LINE), "operands"), "12 + 'd1");
    assert_in_range(field_number(product, "depth_after"), 1,
                    field_number(product, "depth_before") - 4);
    assert_contains(field_string(listing, "text"), "4, 3 distinct; 4 optimised");
    assert_string_equal(field_string(outcome_reply(&ran, 3), "proof"), "formal");
    outcome_free(&ran);
}

static void the_result_behaves_as_the_source(void **state) {
    (void)state;
    outcome ran = OPTIMULT(engine, "-o", scratch_path("out.v"));
    expect_status(&ran, 0);
    assert_contains(ran.errors, "engine.v:19");
    outcome_free(&ran);
    expect_same_over_cycles(engine, scratch_path("out.v"));
}

typedef struct {
    delay_list delays;
    uint32_t gates;
} cone_figures;

/* Of the ports `grant` and `odd`. */
static cone_figures arbiter_in(design *target, const word_list *words) {
    word_list bits = {0};
    term_cone cone = {0};
    id_list roots = {0};
    words_split(&target->terms, words, &bits);
    EACH(bit, bits) {
        const char *name = design_port_of(target, true, bit)->name;
        if (!strcmp(name, "grant") || !strcmp(name, "odd"))
            array_push(&roots, bits.items[bit].term);
    }
    EACH(i, roots)
        term_cone_add(&cone, &target->terms, roots.items[i]);
    delay *times = term_cone_delays(&cone, &target->terms, &UNIT_DELAYS);
    cone_figures found = {.gates = term_cone_gates(&cone, &target->terms)};
    EACH(i, roots)
        array_push(&found.delays, times[term_cone_position(&cone, roots.items[i])]);
    free(times);
    term_cone_free(&cone);
    array_free(&bits, &roots);
    return found;
}

static void control_logic_is_no_deeper_and_no_larger(void **state) {
    (void)state;
    exploration *run = exploring_finish(engine, "");
    cone_figures came = arbiter_in(run->target, &run->target->outputs);
    cone_figures left = arbiter_in(run->target, &exploration_best(run)->words);
    require(left.delays.count == 25 && came.delays.count == 25);
    assert_in_range(left.gates, 1, came.gates);
    EACH(bit, came.delays)
        assert_in_range(left.delays.items[bit], 0, came.delays.items[bit]);
    array_free(&came.delays, &left.delays);
    exploration_free(run);
}

/* Phase 3 may prefer a fresh run of phase 1 to the parts, and must then be proved without them. */
static void a_design_for_cells_is_in_parts_too(void **state) {
    (void)state;
    outcome ran = replies_to(engine, "set map on; set effort low; run; parts; verify");
    json_t *listing = outcome_reply(&ran, 3), *control = json_object_get(listing, "control");
    assert_true(json_is_true(json_object_get(listing, "apart")));
    assert_in_range(field_number(control, "gates_after"), 1, field_number(control, "gates_before"));
    assert_in_range(field_number(control, "depth_after"), 1, field_number(control, "depth_before"));
    assert_string_equal(field_string(outcome_reply(&ran, 4), "proof"), "formal");
    assert_true(field_number(outcome_reply(&ran, 4), "cells") > 0);
    outcome_free(&ran);
}

/* A priority chain feeds the product, and a part is as late as what it is given. */
static void logic_in_front_of_a_part_is_sped_up(void **state) {
    (void)state;
    const char *source = scratch_file(
        "front.v",
        "module front(input [31:0] s, input [5:0] a, b, output [11:0] r);\n"
        "  integer k; reg any;\n"
        "  always @* begin any = 0; for (k = 0; k < 32; k = k + 1) any = any | s[k]; end\n"
        "  assign r = (a ^ {6{any}}) * b;\n"
        "endmodule\n");
    outcome ran = replies_to(source, "set apart on; parts; run; parts");
    json_t *before = json_array_get(json_object_get(outcome_reply(&ran, 1), "parts"), 0);
    json_t *after = json_array_get(json_object_get(outcome_reply(&ran, 3), "parts"), 0);
    assert_int_equal(field_number(before, "arrives"), 32);
    assert_in_range(field_number(after, "arrives"), 6, 8);
    outcome_free(&ran);
}

static uint32_t count_explorations(const exploration *run) {
    uint32_t count = 0;
    EACH(i, run->memo.entries)
        count += !strcmp(run->memo.entries.items[i].key.topic, "derivation");
    return count;
}

static void equal_shapes_are_optimised_once(void **state) {
    (void)state;
    const char *source = scratch_file(
        "lanes.v",
        "module lanes(input [59:0] a, b, output [119:0] r);\n"
        "  genvar k;\n"
        "  for (k = 0; k < 12; k = k + 1) assign r[10*k +: 10] = a[5*k +: 5] * b[5*k +: 5];\n"
        "endmodule\n");
    exploration *run = exploring_finish(source, ""), *one = exploring_finish("umul5", "");
    /* The textbook's, and the optimised one. */
    assert_int_equal(count_explorations(run), 2);
    assert_int_equal(exploring_proved_depth(run), exploring_proved_depth(one));
    exploration_free(run);
    exploration_free(one);
}

static void a_part_with_time_to_spare_is_made_small(void **state) {
    (void)state;
    const char *source = scratch_file(
        "pair.v",
        "module pair(input [11:0] a, b, input [15:0] c, d, output [23:0] p, output [15:0] s);\n"
        "  assign p = a * b, s = c + d;\n"
        "endmodule\n");
    outcome tight = replies_to(source, "set apart on; set delay-target 1; run; parts");
    outcome loose = replies_to(source, "set apart on; set delay-target 40; run; parts; verify");
    for (size_t index = 0; index < 2; index++) {
        json_t *fast = json_array_get(json_object_get(outcome_reply(&tight, 3), "parts"), index);
        json_t *small = json_array_get(json_object_get(outcome_reply(&loose, 3), "parts"), index);
        assert_int_equal(field_number(small, "due"), 40);
        assert_in_range(field_number(small, "depth_after"), field_number(fast, "depth_after") + 1,
                        40);
        assert_in_range(field_number(small, "gates_after"), 1,
                        field_number(fast, "gates_after") - 1);
    }
    outcome_free(&tight);
    outcome_free(&loose);
}

static void an_entered_part_ends_on_the_circuit_of_the_whole(void **state) {
    (void)state;
    outcome ran = replies_to(engine, "run; parts");
    json_t *part = part_at_line(outcome_reply(&ran, 1), SUBTRACTER_LINE);
    text commands = {0};
    text_format(&commands, "run; enter %d; save %s; run; status; leave; status",
                (int)field_number(part, "number"), scratch_path("part.json"));
    outcome inside = replies_to(engine, text_string(&commands));
    outcome resumed = replies_to(scratch_path("part.json"), "run; status");
    assert_int_equal(field_number(outcome_reply(&inside, 4), "gates"),
                     field_number(part, "gates_after"));
    assert_int_equal(field_number(outcome_reply(&resumed, 1), "gates"),
                     field_number(part, "gates_after"));
    assert_int_equal(field_number(outcome_reply(&inside, 6), "iteration"),
                     field_number(outcome_reply(&inside, 0), "iteration"));
    array_free(&commands);
    outcome_free(&ran);
    outcome_free(&inside);
    outcome_free(&resumed);
}

static void entering_and_leaving_say_what_is_wrong(void **state) {
    (void)state;
    expect_turned_down("umul4", "enter 2", "from 1 to 1");
    expect_turned_down("umul4", "enter 1; enter 1", "'leave' it first");
    expect_turned_down("umul4", "leave", "this is the whole design");
    expect_turned_down("umul4", "set apart on; apply and-array", "optimised in parts");
    expect_turned_down("umul4", "enter 1; load umul3; leave", "this is the whole design");
    expect_said("umul4", "set apart on; enter 1; set effort low; load umul3; set effort",
                "effort is normal");
}

static void a_saved_exploration_goes_on_between_parts(void **state) {
    (void)state;
    text commands = {0};
    text_format(&commands, "step 2; save %s", scratch_path("half.json"));
    expect_outcome(OPTIMULT(engine, "-c", text_string(&commands), "-o", scratch_path("straight.v")),
                   0, "");
    expect_outcome(
        OPTIMULT(scratch_path("half.json"), "-c", "parts", "-o", scratch_path("resumed.v")), 0,
        "engine.v:19");
    expect_same_files("straight.v", "resumed.v");
    array_free(&commands);
}

/* Never to be made again. The second is from before designs were taken apart. */
static void stored_files_still_open(void **state) {
    (void)state;
    outcome ran =
        replies_to("tests/data/saved/version-2-parts.json", "parts; back; step; run; verify");
    assert_contains(field_string(outcome_reply(&ran, 0), "text"), "small.v:3");
    assert_string_equal(field_string(outcome_reply(&ran, 4), "proof"), "formal");
    outcome_free(&ran);
    ran = replies_to("tests/data/saved/version-2-whole.json", "goto 0; step; status; run; verify");
    assert_int_equal(field_number(outcome_reply(&ran, 2), "phase"), PHASE_ARRAYS);
    assert_string_equal(field_string(outcome_reply(&ran, 4), "proof"), "formal");
    outcome_free(&ran);
}

static void any_steering_still_ends_in_a_proved_circuit(void **state) {
    (void)state;
    const char *const scripts[] = {
        "disable optimise-sum; run; verify",
        "disable optimise-control; step; enable optimise-control; run; verify",
        "step 2; set apart off; set round-limit 2; run; verify",
        "step; apply optimise-sum match 1; set arrival a=3; run; verify",
        "set undo-memory 0; run; goto 2; set adder sklansky; run; verify",
    };
    for (uint32_t index = 0; index < COUNT_OF(scripts); index++) {
        outcome ran = replies_to(engine, scripts[index]);
        assert_string_equal(field_string(outcome_reply(&ran, -1), "proof"), "formal");
        outcome_free(&ran);
    }
}

static void words_of_any_form_can_be_parts(void **state) {
    (void)state;
    const char *const sources[] = {
        "(& (trunc 1 (+ p0 p1)) p2) (pick 9 (+ p0 p1)) (pick 1 (* (row p0 p1) 3))",
        "(+ 2 3) (row p0 (& p0 p1)) 7",
        "(* (+ (row p0 p1) p2) (row (fa-c p0 p1 p2) (~ p0))) (+ (row p0 p1) p2)",
        "(neg 4 (row (pick 1 (+ p0 p1)) (pick 0 (+ p0 p1)))) (^ p0 p1)",
    };
    for (uint32_t index = 0; index < COUNT_OF(sources); index++) {
        exploration *run = exploring_finish(scratch_file("terms.expr", sources[index]), "apart=on");
        assert_true(exploration_lemmas(run, exploration_now(run)).count);
        exploring_proved_depth(run);
        exploration_free(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_part_is_listed_with_its_line_and_gain),
        cmocka_unit_test(the_result_behaves_as_the_source),
        cmocka_unit_test(control_logic_is_no_deeper_and_no_larger),
        cmocka_unit_test(a_design_for_cells_is_in_parts_too),
        cmocka_unit_test(logic_in_front_of_a_part_is_sped_up),
        cmocka_unit_test(equal_shapes_are_optimised_once),
        cmocka_unit_test(a_part_with_time_to_spare_is_made_small),
        cmocka_unit_test(an_entered_part_ends_on_the_circuit_of_the_whole),
        cmocka_unit_test(entering_and_leaving_say_what_is_wrong),
        cmocka_unit_test(a_saved_exploration_goes_on_between_parts),
        cmocka_unit_test(stored_files_still_open),
        cmocka_unit_test(any_steering_still_ends_in_a_proved_circuit),
        cmocka_unit_test(words_of_any_form_can_be_parts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
