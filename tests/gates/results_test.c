/* What whole runs of phase 2 reach, and that they keep to what the options ask. */
#include "tests/gates/gate_terms.h"

#include "engine/base/hash.h"

static void expect_depths(exploration *run, const char *expected) {
    exploring_proved_depth(run);
    depth_profile profile = exploration_depths(run, exploration_best(run));
    text found = {0};
    EACH(bit, profile.depths)
        text_format(&found, bit ? " %u" : "%u", profile.depths.items[bit]);
    assert_string_equal(text_string(&found), expected);
    array_free(&found);
    depth_profile_free(&profile);
    exploration_free(run);
}

static void the_papers_rules_find_its_squarer(void **state) {
    (void)state;
    expect_depths(exploring_finish("usqr3", "ruleset=paper"), "0 0 1 2 2 1");
}

static void the_papers_rules_find_its_triangle_adder(void **state) {
    (void)state;
    static const char half_adders[] = "(ha-s (& p2 q1) (& p1 q2))\n"
                                      "(ha-s (ha-c (& p2 q1) (& p1 q2)) (& p2 q2))\n"
                                      "(ha-c (ha-c (& p2 q1) (& p1 q2)) (& p2 q2))\n";
    expect_depths(finish_terms(half_adders, "ruleset=dadda"), "2 3 3");
    expect_depths(finish_terms(half_adders, "ruleset=paper"), "2 2 2");
}

static void every_bit_reaches_the_known_optimum(void **state) {
    (void)state;
    failure error;
    text table = {0};
    require_success(file_read_text("tests/bench/optimum.tsv", SOURCE_BYTE_LIMIT, &table, &error),
                    error);
    char *lines = text_release(&table), *rest;
    uint32_t designs = 0;
    strtok_r(lines, "\n", &rest);
    for (char *name; (name = strtok_r(NULL, "\t", &rest)); designs++) {
        char *depths = strtok_r(NULL, "\n", &rest);
        /* A depth of "5+" is a lower bound, and is reached too. */
        for (char *plus; (plus = strchr(depths, '+'));)
            memmove(plus, plus + 1, strlen(plus));
        expect_depths(exploring_finish(name, ""), depths);
    }
    assert_int_equal(designs, 6);
    free(lines);
}

static void functions_of_halves_make_shallow_circuits(void **state) {
    (void)state;
    static const struct {
        const char *name, *settings;
        uint32_t depth;
    } cases[] = {{"usqr7", "area-limit=none", 6},
                 {"usqr8", "area-limit=none", 7},
                 {"umul4", "", 7},
                 {"umul5", "", 9}};
    for (uint32_t i = 0; i < COUNT_OF(cases); i++) {
        exploration *run = exploring_finish(cases[i].name, cases[i].settings);
        assert_in_range(exploring_proved_depth(run), 0, cases[i].depth);
        exploration_free(run);
    }
}

/* The carry out of a ripple adder: 4 gates a bit, and 2 deep. The caller frees it. */
static char *ripple_carry(uint32_t width) {
    text terms = {0};
    for (uint32_t bit = width; bit-- > 0;)
        text_format(&terms, "(| (& a%u b%u) (& (| a%u b%u) ", bit, bit, bit, bit);
    text_add(&terms, "c");
    for (uint32_t bit = 0; bit < width; bit++)
        text_add(&terms, "))");
    return text_release(&terms);
}

typedef struct {
    uint32_t depth, gates, entry_gates;
    delay latest;
} figures;

static figures carry_figures(uint32_t width, const char *settings) {
    char *terms = ripple_carry(width);
    exploration *run = finish_terms(terms, settings);
    figures found = {exploring_proved_depth(run), exploration_best(run)->gates,
                     exploration_now(run)->entry_gates, solution_delay(exploration_best(run))};
    exploration_free(run);
    free(terms);
    return found;
}

static void more_area_buys_depth_up_to_the_limit(void **state) {
    (void)state;
    figures none = carry_figures(16, "area-limit=1"), some = carry_figures(16, "area-limit=1.1");
    figures plenty = carry_figures(16, "");
    assert_in_range(none.gates, 0, none.entry_gates);
    assert_in_range(some.gates * 10, 0, some.entry_gates * 11);
    assert_true(plenty.depth < some.depth && some.depth < none.depth);
    assert_in_range(plenty.depth, 0, 8);
}

static void a_delay_target_gives_the_smallest_design_that_meets_it(void **state) {
    (void)state;
    figures fastest = carry_figures(16, ""), impossible = carry_figures(16, "delay-target=2");
    figures tight = carry_figures(16, "delay-target=24"),
            loose = carry_figures(16, "delay-target=40");
    assert_int_equal(impossible.depth, fastest.depth);
    assert_in_range(tight.depth, 0, 24);
    assert_true(loose.gates < tight.gates && tight.gates < fastest.gates);
    assert_int_equal(loose.gates, loose.entry_gates);
}

static void a_late_input_goes_in_last(void **state) {
    (void)state;
    assert_int_equal(carry_figures(8, "arrival=c=20").latest, 22 * GATE_DELAY);
}

static void slow_xors_are_avoided(void **state) {
    (void)state;
    failure error;
    exploration *run = start_on_terms("(^ (& a b) (& c (^ a b)))", "");
    run->model.xor_delay = 250;
    require_success(exploration_finish(run, &error), error);
    assert_int_equal(solution_delay(exploration_best(run)), 3 * GATE_DELAY);
    exploring_proved_depth(run);
    exploration_free(run);
}

static void a_library_gets_several_styles_of_one_function(void **state) {
    (void)state;
    failure error;
    exploration *run = exploring_start("umul3", "area-limit=none");
    run->model.xor_delay = 200;
    require_success(exploration_finish(run, &error), error);
    front_list seen = {0};
    exploration_designs(run, &seen);
    assert_true(seen.count > 20);
    EACH(i, seen)
        require_success(exploration_verify(run, seen.items[i].found, &error), error);
    assert_in_range(solution_delay(exploration_best(run)), 0, 6 * GATE_DELAY);
    array_free(&seen);
    exploration_free(run);
}

static void a_classic_design_becomes_gates_in_one_step_and_no_larger(void **state) {
    (void)state;
    exploration *run = exploring_finish("umul16", "ruleset=dadda");
    const moment *last = exploration_now(run);
    assert_int_equal(last->best.unfinished, 0);
    assert_int_equal(last->round * last->round_iteration, 1);
    assert_in_range(last->best.gates, 0, last->entry_gates);
    assert_int_equal(solution_delay(&last->best), solution_delay(&last->seed));
    exploration_free(run);
}

static void add_random_term(text *out, uint64_t *random, uint32_t inputs, uint32_t size) {
    static const char *const operators[] = {"&", "|", "^", "ha-c", "~"};
    if (!size) {
        uint32_t leaf = random_below(random, inputs + 1);
        text_format(out, leaf < inputs ? " x%u" : " %u", leaf < inputs ? leaf : leaf % 2);
        return;
    }
    uint32_t kind = random_below(random, COUNT_OF(operators));
    uint32_t first = kind + 1 < COUNT_OF(operators) ? random_below(random, size) : size - 1;
    text_format(out, " (%s", operators[kind]);
    add_random_term(out, random, inputs, first);
    if (kind + 1 < COUNT_OF(operators))
        add_random_term(out, random, inputs, size - 1 - first);
    text_add(out, ")");
}

static void random_terms_come_out_right_and_no_worse(void **state) {
    (void)state;
    static const char *const settings[] = {"", "area-limit=1", "ruleset=paper", "delay-target=5"};
    uint64_t random = 1;
    for (uint32_t deadline_search = 0; deadline_search < 24; deadline_search++) {
        failure error;
        text terms = {0};
        for (uint32_t output = 0; output < 3; output++) {
            add_random_term(&terms, &random, 3 + deadline_search * 2 / 3, 10 + deadline_search);
            text_add(&terms, "\n");
        }
        exploration *run =
            start_on_terms(text_string(&terms), settings[deadline_search % COUNT_OF(settings)]);
        delay before = solution_delay(exploration_best(run));
        bool is_unit = deadline_search % 5;
        run->model.xor_delay = is_unit ? GATE_DELAY : 170;
        require_success(exploration_finish(run, &error), error);
        exploring_proved_depth(run);
        if (is_unit)
            assert_in_range(solution_delay(exploration_best(run)), 0, GREATER(before, 500));
        exploration_free(run);
        array_free(&terms);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_rules_find_its_squarer),
        cmocka_unit_test(the_papers_rules_find_its_triangle_adder),
        cmocka_unit_test(every_bit_reaches_the_known_optimum),
        cmocka_unit_test(functions_of_halves_make_shallow_circuits),
        cmocka_unit_test(more_area_buys_depth_up_to_the_limit),
        cmocka_unit_test(a_delay_target_gives_the_smallest_design_that_meets_it),
        cmocka_unit_test(a_late_input_goes_in_last),
        cmocka_unit_test(slow_xors_are_avoided),
        cmocka_unit_test(a_library_gets_several_styles_of_one_function),
        cmocka_unit_test(a_classic_design_becomes_gates_in_one_step_and_no_larger),
        cmocka_unit_test(random_terms_come_out_right_and_no_worse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
