/* Any sequence of single matches and placements ends in a proved circuit, and replays the same. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/services/debugger/matches.h"
#include "engine/services/saving/saving.h"
#include "tests/support/exploring.h"
#include "tests/support/program.h"
#include "views/array/placing.h"
#include "views/view.h"

enum { RUNS = 36, MOVES = 14, RULES_TRIED = 40 };

typedef struct {
    exploration *run;
    view_state views;
    uint64_t seed;
    uint32_t matches, placements;
} steering;

static void apply_some_match(steering *hand) {
    for (uint32_t tried = 0; tried < RULES_TRIED; tried++) {
        rule_id id = random_below(&hand->seed, hand->run->rules.count);
        match_list found;
        failure error;
        matches_list(hand->run, (match_question){id, NO_ID, .most = 0}, &found, &error);
        uint32_t count = (uint32_t)found.count;
        match_list_free(&found);
        if (!count)
            continue;
        rewrite_choice choice = {1 + random_below(&hand->seed, count), NO_ID};
        require_success(exploration_apply(hand->run, id, choice, &error), error);
        assert_int_equal(exploration_last_tally(hand->run, id).fired, 1);
        hand->matches++;
        return;
    }
}

static uint32_t pins_drawn(steering *hand) {
    const diagram_set *set = diagrams_of(hand->run, &hand->views);
    uint32_t count = 0;
    EACH(array, set->arrays)
        EACH(at, set->arrays.items[array].adders)
            count += set->arrays.items[array].adders.items[at].is_pinned;
    return count;
}

static void place_some_adder(steering *hand) {
    static const char *const kinds[] = {[2] = "half-adder", "full-adder", "full-adder", "fast-4-2"};
    failure error;
    if (!arrays_take_adders(hand->run, &hand->views, &error))
        return;
    const dot_diagram *diagram = diagrams_of(hand->run, &hand->views)->arrays.items;
    uint32_t column = random_below(&hand->seed, diagram->width);
    id_list bits = {0};
    EACH(at, array_last(&diagram->stages).columns.items[column])
        if (random_below(&hand->seed, 4))
            array_push(
                &bits,
                diagram->dots.items[array_last(&diagram->stages).columns.items[column].items[at]]
                    .term);
    if (bits.count > 1 && !diagram->is_preview && !diagram->has_final_adder) {
        rule_id kind = exploring_rule(hand->run, kinds[LESSER(bits.count, 5)]);
        bits.count = hand->run->rules.items[kind]->cell->input_count;
        require_success(exploration_place(hand->run, kind, SPAN_OF(bits), column, &error), error);
        assert_true(pins_drawn(hand) > 0);
        hand->placements++;
    }
    array_free(&bits);
}

static void make_move(steering *hand) {
    failure error;
    uint32_t choice = random_below(&hand->seed, 12);
    const moment *now = exploration_now(hand->run);
    if (choice < 5)
        place_some_adder(hand);
    else if (choice < 9)
        apply_some_match(hand);
    else if (choice == 9 && now->pins.count && !moment_is_on_bits(now))
        require_success(exploration_unpin(hand->run, 1, &error), error);
    else
        require_success(exploration_step(hand->run, &error), error);
}

static uint64_t present_print(exploration *run) {
    const moment *now = exploration_now(run);
    egraph_image image;
    egraph_export(now->state->graph, &image);
    uint64_t hash = hash_mix(hash_mix(now->pins.count, now->best.gates), image.nodes.count);
    EACH(at, image.children)
        hash = hash_mix(hash, image.children.items[at]);
    EACH(at, now->best.words)
        hash = hash_mix(hash, term_outline(&run->target->names.outlines, &run->target->terms,
                                           now->best.words.items[at].term));
    egraph_image_free(&image);
    return hash;
}

/* A resumed exploration has only its last graph, so each earlier one is replayed. */
static void expect_same_replay(exploration *run) {
    failure error;
    require_success(exploration_save(run, scratch_path("steered.json"), &error), error);
    char *saved = file_contents(scratch_path("steered.json"));
    exploration *resumed = exploration_restore("steered.json", saved, strlen(saved), NULL, &error);
    require_success(resumed, error);
    for (uint32_t iteration = exploration_length(run); iteration-- > 0;) {
        require_success(exploration_goto(run, iteration, &error), error);
        require_success(exploration_goto(resumed, iteration, &error), error);
        assert_false(exploration_now(resumed)->has_stand_in);
        assert_int_equal(present_print(resumed), present_print(run));
    }
    exploration_free(resumed);
    free(saved);
}

static void any_steering_ends_proved_and_replays(void **state) {
    (void)state;
    static const char *const designs[] = {"umul4",   "usqr5", "smul4", "mac3",
                                          "umul5x3", "ssqr4", "umul5"};
    static const char *const rulesets[] = {"full", "paper", "dadda", "full", "booth", "wallace"};
    steering hand = {0};
    for (uint32_t trial = 0; trial < RUNS; trial++) {
        text settings = {0};
        failure error;
        text_format(&settings, "ruleset=%s node-limit=1500 round-limit=40",
                    rulesets[trial % COUNT_OF(rulesets)]);
        hand.seed = trial;
        hand.run = exploring_start(designs[trial % COUNT_OF(designs)], text_string(&settings));
        hand.views = view_state_create();
        require_success(exploration_step(hand.run, &error), error);
        for (uint32_t move = 0; move < MOVES; move++)
            make_move(&hand);
        while (!moment_is_on_bits(exploration_now(hand.run)) && !exploration_is_over(hand.run))
            require_success(exploration_step(hand.run, &error), error);
        for (uint32_t move = 0; move < MOVES / 4; move++)
            apply_some_match(&hand);
        require_success(exploration_step(hand.run, &error), error);
        assert_true(exploring_proved_depth(hand.run) > 0);
        expect_same_replay(hand.run);
        view_state_free(&hand.views);
        exploration_free(hand.run);
        array_free(&settings);
    }
    assert_true(hand.matches > 3 * RUNS && hand.placements > RUNS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_steering_ends_proved_and_replays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
