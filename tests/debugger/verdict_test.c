/* `why` never lies: each verdict, figure and term is held against what the next step then really
 * does. */
#include "tests/support/testing.h"

#include "engine/base/hash.h"
#include "engine/rules/guard.h"
#include "engine/rules/joining.h"
#include "engine/services/debugger/why.h"
#include "tests/support/rewriting.h"
#include "tests/support/why_text.h"

enum {
    RANDOM_RUNS = 100,
    STEPS_PER_RUN = 6,
    MOST_RULES = 256,
};

/* A pattern rule's matches at the start of a step, found with no help from the debugger. */
typedef struct {
    const rule *asked;
    const upcoming_step *next;
    const pattern *result;
    const egraph *after;
    uint64_t all, passing, fresh;
    uint64_t before_fresh; /* matches that the step applies before the first fresh one */
    uint64_t fulfilled;    /* fresh ones whose right side is in their class after the step */
} match_count;

static bool is_fulfilled(const match_count *count, const match *found) {
    id_list classes[PATTERN_VARIABLE_LIMIT] = {0};
    match later = *found;
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++) {
        EACH(i, found->bindings[v])
            array_push(&classes[v], egraph_find(count->after, found->bindings[v].items[i]));
        later.bindings[v] = SPAN_OF(classes[v]);
    }
    class_id right = pattern_lookup(count->result, count->after, &later);
    for (uint32_t v = 0; v < PATTERN_VARIABLE_LIMIT; v++)
        array_free(&classes[v]);
    return right == egraph_find(count->after, found->owner);
}

static bool count_match(const match *found, void *context) {
    match_count *count = context;
    const upcoming_step *next = count->next;
    count->all++;
    if (guard_first_failure(count->asked->syntax, &next->context.view, found))
        return true;
    count->passing++;
    bool in_focus =
        !next->plan.focus || !count->asked->action.left || next->plan.focus[found->owner];
    if (in_focus &&
        pattern_lookup(count->result, next->context.view.graph, found) != found->owner) {
        count->fresh++;
        count->fulfilled += is_fulfilled(count, found);
    }
    count->before_fresh += in_focus && !count->fresh;
    return true;
}

static match_count count_matches(const rule *asked, const upcoming_step *next,
                                 const egraph *after) {
    const rule_syntax *syntax = asked->syntax;
    match_count count = {asked, next, &syntax->right, after, .all = 0};
    syntax_search(syntax, source_count(syntax), &next->context.view, count_match, &count);
    count.result = &syntax->left;
    if (syntax->both_ways)
        pattern_search(&syntax->right, next->context.view.graph, NULL, count_match, &count);
    return count;
}

static text_coverage covered;

static void check_counts(const char *message, match_count count) {
    uint64_t told = number_after(message, "It has "),
             rejected = number_after(message, "Its guard rejects ");
    if (told != UINT64_MAX && strstr(message, "not in its class yet") && count.fresh)
        assert_in_range(told, count.fulfilled > 0, count.fresh);
    if (told != UINT64_MAX && strstr(message, "is in its class already"))
        assert_int_equal(told, count.passing);
    if (rejected != UINT64_MAX)
        assert_int_equal(rejected, count.all - count.passing);
    if (strstr(message, "It has more than the "))
        assert_true(count.passing > number_after(message, "It has more than the "));
}

static void check_evidence(const why_answer *answer, match_count count, uint64_t applied,
                           bool was_cut) {
    verdict_kind verdict = answer->verdict;
    check_counts(text_string(&answer->message), count);
    if (verdict == VERDICT_WILL_FIRE)
        assert_true(count.fresh && (count.fulfilled || (answer->may_be_cut && was_cut)));
    else
        assert_true(applied <= count.before_fresh);
    if (verdict == VERDICT_NO_MATCH)
        assert_true(!count.all && answer->closest.count);
    if (verdict == VERDICT_GUARD_FAILED)
        assert_true(count.all && !count.passing);
    if (verdict == VERDICT_ALREADY_EQUAL)
        assert_true(count.passing && !count.fresh);
}

static void check_answer(const exploration *run, const rule *asked, const why_answer *answer,
                         const upcoming_step *next, bool stepped) {
    rule_tally tally = stepped ? exploration_last_tally(run, asked->action.id) : (rule_tally){0};
    uint64_t applied = tally.fired + tally.no_ops;
    bool was_cut = exploration_now(run)->stop == STOP_NODE_LIMIT;
    /* An old match, before the first new one, is tallied as fired if it adds a node that the
     * rebuild then finds to be there already. `check_evidence` holds such a rule to its old
     * matches. */
    bool may_fire = answer->verdict == VERDICT_LIMIT && asked->syntax;
    bool lies = answer->verdict == VERDICT_WILL_FIRE ? !applied && !(answer->may_be_cut && was_cut)
                                                     : tally.fired > 0 && !may_fire;
    if (lies || (tally.bans && answer->verdict != VERDICT_BANNED) ||
        (applied && answer->verdict == VERDICT_BANNED))
        fail_test("%s at %u: %s\n%s", asked->name, run->present, verdict_name(answer->verdict),
                  text_string(&answer->message));
    if (answer->verdict == VERDICT_BANNED)
        assert_int_not_equal(exploration_now(run)->stop, STOP_SATURATED);
    if (asked->syntax)
        check_evidence(answer, count_matches(asked, next, exploration_now(run)->state->graph),
                       applied, was_cut);
}

/* What `why` must leave as it is. */
static uint64_t fingerprint(const exploration *run) {
    egraph_image image;
    egraph_export(exploration_now(run)->state->graph, &image);
    uint64_t hash = hash_mix(hash_mix(run->present, run->history.count), image.nodes.count);
    EACH(i, image.children)
        hash = hash_mix(hash, image.children.items[i]);
    EACH(i, image.equalities)
        hash = hash_mix(hash, image.equalities.items[i].right);
    egraph_image_free(&image);
    return hash;
}

/* The start of the next step, on a graph and picks that outlive the step. */
static void prepare_on_copy(exploration *run, upcoming_step *next, egraph **copy,
                            extraction *picks) {
    failure error;
    require_success(exploration_prepare(run, next, &error), error);
    next->context.view.graph = *copy = egraph_copy(next->context.view.graph);
    if (next->context.view.chosen)
        array_append(&picks->picks, next->context.view.chosen->picks);
}

/* A ban that `why` gives an exact end for lasts until then, and no longer. */
static void check_ban(const exploration *run, const why_answer *answer, rule_id id,
                      uint64_t *ends) {
    const char *message = text_string(&answer->message);
    if (run->present < *ends)
        assert_int_equal(exploration_last_tally(run, id).fired, 0);
    if (run->present <= *ends &&
        (strstr(message, "The scheduler has banned it") != NULL) != (run->present < *ends))
        fail_test("the ban was to end in iteration %u:\n%s", (uint32_t)*ends, message);
    if (answer->verdict == VERDICT_BANNED && !strstr(message, "at the latest"))
        *ends = number_after(message, "until iteration ");
}

static void check_step(exploration *run, uint64_t *seed, uint32_t *seen, uint64_t *ban_ends) {
    failure error;
    why_answer *answers = allocate(run->rules.count, sizeof *answers);
    uint64_t before = fingerprint(run);
    EACH(id, run->rules) {
        bool is_own = run->rules.items[id]->file;
        why_question question = {run->rules.items[id], NULL, !random_below(seed, is_own ? 2 : 150)};
        require_success(why_ask(run, question, &answers[id], &error), error);
        seen[answers[id].verdict]++;
    }
    assert_int_equal(fingerprint(run), before);
    upcoming_step next;
    egraph *copy;
    extraction picks = {0};
    prepare_on_copy(run, &next, &copy, &picks);
    graph_view start = {run->target, &run->model, copy,
                        .chosen = picks.picks.count ? &picks : NULL};
    bool steps = !exploration_is_over(run);
    rewriting_step(run, 1);
    EACH(id, run->rules) {
        const char *message = text_string(&answers[id].message);
        graph_view costed =
            strstr(message, "It fires, yet") ? exploration_view(run, exploration_now(run)) : start;
        check_answer(run, run->rules.items[id], &answers[id], &next, steps);
        if (strstr(message, "At iteration "))
            costed = exploration_view(
                run,
                exploration_recall(run, (uint32_t)number_after(message, "At iteration "), &error));
        why_text_check(&(why_text){run, run->rules.items[id], message, start, costed}, &covered);
        if (steps)
            check_ban(run, &answers[id], id, &ban_ends[id]);
        why_answer_free(&answers[id]);
    }
    egraph_free(copy);
    array_free(&picks.picks);
    upcoming_step_free(&next);
    free(answers);
}

static void verdicts_hold_on_random_graphs_rules_and_limits(void **state) {
    (void)state;
    uint32_t seen[VERDICT_COUNT] = {0};
    for (uint64_t trial = 0; trial < RANDOM_RUNS; trial++) {
        uint64_t seed = trial;
        exploration *run = rewriting_begin_random(&seed);
        uint64_t ban_ends[MOST_RULES] = {0};
        require(run->rules.count <= MOST_RULES);
        for (uint32_t step = 0; step < STEPS_PER_RUN; step++)
            check_step(run, &seed, seen, ban_ends);
        exploration_free(run);
    }
    for (verdict_kind verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (seen[verdict] < 20)
            fail_test("only %u of %s", seen[verdict], verdict_name(verdict));
    assert_true(covered.results > 500 && covered.costs > 100 && covered.dates > 100);
}

static void so_they_do_in_another_language(void **state) {
    (void)state;
    uint32_t seen[VERDICT_COUNT] = {0};
    for (uint64_t trial = 0; trial < RANDOM_RUNS; trial++) {
        uint64_t seed = trial, ban_ends[MOST_RULES] = {0};
        exploration *run = rewriting_begin_foreign(&seed);
        for (uint32_t step = 0; step < STEPS_PER_RUN; step++)
            check_step(run, &seed, seen, ban_ends);
        exploration_free(run);
    }
    for (verdict_kind verdict = 0; verdict < VERDICT_COUNT; verdict++)
        if (seen[verdict] < 20 && verdict != VERDICT_WRONG_PHASE)
            fail_test("only %u of %s", seen[verdict], verdict_name(verdict));
}

static void verdicts_hold_through_whole_runs_of_the_built_in_rules(void **state) {
    (void)state;
    uint32_t seen[VERDICT_COUNT] = {0};
    for (uint64_t seed = 0, paper = 0; paper < 2; paper++) {
        exploration *run = rewriting_begin(paper ? "usqr3" : "umul3", "", false);
        uint64_t ban_ends[MOST_RULES] = {0};
        require(run->rules.count <= MOST_RULES);
        rewriting_set(run, "ruleset", paper ? "paper" : "full");
        rewriting_set(run, "node-limit", "400");
        rewriting_set(run, "round-limit", "4");
        while (!exploration_is_over(run))
            check_step(run, &seed, seen, ban_ends);
        check_step(run, &seed, seen, ban_ends);
        exploration_free(run);
    }
    assert_true(seen[VERDICT_WILL_FIRE] > 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verdicts_hold_on_random_graphs_rules_and_limits),
        cmocka_unit_test(so_they_do_in_another_language),
        cmocka_unit_test(verdicts_hold_through_whole_runs_of_the_built_in_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
