/* Explanations, replayed by an independent checker. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/services/debugger/outline.h"
#include "tests/support/replay.h"
#include "tests/support/rewriting.h"

enum {
    RANDOM_RUNS = 200,
    PAIRS_PER_RUN = 8,
};

static void expect_replay(const explanation *story, const exploration *run) {
    require(story->claims.count);
    const char *fault = replay_fault(story, run);
    if (!fault)
        return;
    outline laid;
    failure error;
    text lines = {0};
    require_success(outline_make(story, NULL, false, &laid, &error), error);
    outline_print(&lines, &laid, story, run, 100);
    fail_test("%s:\n%s", fault, text_string(&lines));
}

static explanation explained(exploration *run, subject first, subject second) {
    explanation story = {0};
    text denial = {0};
    failure error;
    require_success(explain_equality(run, first, second, &story, &denial, &error), error);
    assert_string_equal(text_string(&denial), "");
    expect_replay(&story, run);
    return story;
}

/* A term of a class, by random nodes for a few levels and then by the oldest. */
static term_id random_term(exploration *run, class_id owner, uint32_t levels, uint64_t *seed) {
    const egraph *graph = exploration_now(run)->state->graph;
    id_span nodes = egraph_class_nodes(graph, owner);
    node_id node = nodes.items[levels ? random_below(seed, nodes.count) : 0];
    id_span children = egraph_children(graph, node);
    id_list operands = {0};
    EACH(i, children)
        array_push(&operands, random_term(run, children.items[i], levels ? levels - 1 : 0, seed));
    term_id term = term_make(&run->target->terms, egraph_symbol(graph, node), SPAN_OF(operands));
    array_free(&operands);
    return term;
}

static uint32_t explain_random_pair(exploration *run, uint64_t *seed) {
    const egraph *graph = exploration_now(run)->state->graph;
    node_id node = random_below(seed, egraph_id_limit(graph));
    class_id owner = egraph_find(graph, node);
    subject first = {NO_ID, random_term(run, owner, 3, seed)};
    subject second = {random_below(seed, 3) ? NO_ID : node, random_term(run, owner, 3, seed)};
    explanation story = explained(run, first, second);
    assert_true(replay_same_term(&story, story.claims.items[0].from, run, first.term));
    assert_true(second.node != NO_ID ||
                replay_same_term(&story, story.claims.items[0].to, run, second.term));
    uint32_t links = story.links.count;
    explanation_free(&story);
    return links;
}

static void random_equalities_replay(void **state) {
    (void)state;
    uint32_t links = 0;
    for (uint64_t trial = 0; trial < RANDOM_RUNS; trial++) {
        uint64_t seed = trial;
        exploration *run = rewriting_begin_random(&seed);
        rewriting_step(run, 1 + random_below(&seed, 6));
        for (uint32_t pair = 0; pair < PAIRS_PER_RUN; pair++)
            links += explain_random_pair(run, &seed);
        exploration_free(run);
    }
    assert_true(links > 5 * RANDOM_RUNS * PAIRS_PER_RUN / 2);
}

static term_id word_of(const word_list *words, uint32_t bit) {
    uint32_t index = 0;
    for (; bit >= words->items[index].width; index++)
        bit -= words->items[index].width;
    return words->items[index].term;
}

/* Returns a mask of the phases that the bit's story passes through. */
static uint32_t check_output(exploration *run, uint32_t bit) {
    explanation story = {0};
    failure error;
    require_success(explain_output(run, bit, &story, &error), error);
    expect_replay(&story, run);
    claim whole = story.claims.items[0];
    assert_true(replay_same_term(&story, whole.from, run, word_of(&run->target->outputs, bit)));
    assert_true(
        replay_same_term(&story, whole.to, run, word_of(&exploration_now(run)->best.words, bit)));
    uint32_t phases = 0;
    EACH(i, story.links)
        if (story.links.items[i].kind == LINK_ROUND)
            phases |= 1U << run->history.items[story.links.items[i].cause.iteration]->phase;
    explanation_free(&story);
    return phases;
}

static void output_bits_replay_through_restarts_and_phases(void **state) {
    (void)state;
    static const char *const runs[][2] = {
        {"usqr3", "paper"}, {"umul3", "paper"}, {"umul3", "full"}, {"smul3", "full"}};
    for (uint32_t i = 0; i < COUNT_OF(runs); i++) {
        exploration *run = rewriting_begin(runs[i][0], "", false);
        rewriting_set(run, "ruleset", runs[i][1]);
        rewriting_set(run, "node-limit", "2000");
        rewriting_set(run, "provenance", i % 2 ? "off" : "on");
        rewriting_set(run, "undo-memory", i == 2 ? "0" : "64");
        assert_int_equal(check_output(run, 4), 0);
        while (!exploration_is_over(run)) {
            rewriting_step(run, 5);
            check_output(run, 4);
        }
        uint32_t phases = 0;
        for (uint32_t bit = 0; bit < run->target->output_count; bit++)
            phases |= check_output(run, bit);
        assert_int_equal(phases, 1 << PHASE_ARRAYS | 1 << PHASE_GATES);
        exploration_free(run);
    }
}

static explanation two_step_story(exploration *run) {
    rewriting_step(run, 2);
    subject ends[2];
    failure error;
    require_success(subjects_read(run, "test",
                                  (const char *[]){"(~ (^ (& a b) a))", "(~ (& a (~ b)))"}, ends,
                                  &error),
                    error);
    return explained(run, ends[0], ends[1]);
}

static void the_checker_rejects_a_forged_story(void **state) {
    (void)state;
    exploration *run = rewriting_begin(
        "(~ (^ (& a b) a))",
        "swap: (^ ?a ?b) => (^ ?b ?a)\nxor-and: (^ ?a (& ?a ?b)) => (& ?a (~ ?b))", true);
    explanation story = two_step_story(run);
    assert_int_equal(story.links.count, 3);
    chain_link *last = &array_last(&story.links), kept = *last;
    last->cause.rule = rewriting_rule(run, "swap")->action.id;
    assert_string_equal(replay_fault(&story, run), "a link is not an instance of its rule");
    *last = kept;
    story.claims.items[1].link_count--;
    assert_string_equal(replay_fault(&story, run), "a chain does not reach its end");
    explanation_free(&story);
    exploration_free(run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_equalities_replay),
        cmocka_unit_test(output_bits_replay_through_restarts_and_phases),
        cmocka_unit_test(the_checker_rejects_a_forged_story),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
