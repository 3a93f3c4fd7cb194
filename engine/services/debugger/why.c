#include "engine/services/debugger/inquiry.h"

#include "engine/flow/step.h"
#include "engine/rules/guard.h"
#include "engine/services/debugger/obstacle.h"

enum {
    COUNTED_MATCHES = 10000, /* beyond these, "at least" will do */
    PREVIEWED_NODES = 20000, /* the largest graph on which the next step is tried */
};

const char *verdict_name(verdict_kind verdict) {
    static const char *const names[VERDICT_COUNT] = {"will-fire",     "no-match", "guard-failed",
                                                     "already-equal", "banned",   "limit",
                                                     "wrong-phase",   "disabled"};
    return names[verdict];
}

void why_answer_free(why_answer *answer) {
    array_free(&answer->message, &answer->remedy, &answer->closest, &answer->enabled_by);
}

static void print_count(text *out, uint64_t count, const char *adjective) {
    text_format(out, "%llu %smatch%s", (unsigned long long)count, adjective,
                count == 1 ? "" : "es");
}

static void describe_rejection(const inquiry *ask, example *rejected) {
    inquiry_print_example(ask, rejected);
    const rule_syntax *syntax = ask->asked->syntax;
    match found = example_match(rejected);
    const guard_test *test =
        syntax ? guard_first_failure(syntax, &ask->next.context.view, &found) : NULL;
    if (!test && rejected->reason)
        text_format(ask->out, "  The rule does not apply here because %s.\n", rejected->reason);
    if (!test)
        return;
    text_add(ask->out, "  ");
    guard_test_print(ask->out, syntax, ask->run->target, *test);
    text_add(ask->out, " fails: ");
    guard_describe_failure(ask->out, syntax, test, &ask->next.context.view, &found);
    text_add(ask->out, ".\n");
}

static void suggest_finding(const inquiry *ask, example *first) {
    inquiry_suggest(ask, "find ");
    source_print(&ask->answer->remedy, ask->asked->syntax, ask->run->target, first->reversed);
}

static verdict_kind judge_idle(const inquiry *ask, headcount *counted) {
    example *equal = &counted->by_kind[SIGHTING_EQUAL];
    example *rejected = &counted->by_kind[SIGHTING_REJECTED];
    if (!equal->count && !rejected->count) {
        mismatch_describe(ask);
        if (!ask->answer->remedy.count && ask->answer->place != NO_ID)
            inquiry_suggest(ask, "class %u", ask->answer->place);
        reverse_describe(ask);
        dropped_describe(ask);
        if (ask->look_ahead && !ask->asked->cell)
            look_ahead_describe(ask);
        return VERDICT_NO_MATCH;
    }
    if (equal->count) {
        text_add(ask->out, "It has ");
        print_count(ask->out, equal->count, "");
        text_format(ask->out, ", and %s right side is in its class already.\n",
                    equal->count == 1 ? "the" : "each one's");
        inquiry_print_example(ask, equal);
        equality_describe(ask, equal);
        usage_describe(ask, ask->next.start, equal);
    }
    if (rejected->count) {
        text_add(ask->out, ask->asked->cell ? "The planner passes over " : "Its guard rejects ");
        print_count(ask->out, rejected->count, equal->count ? "more " : "");
        text_add(ask->out, equal->count ? ".\n" : ", and it has no other.\n");
        describe_rejection(ask, rejected);
    }
    if (!equal->count && ask->asked->syntax && !inquiry_restarts(ask))
        suggest_finding(ask, rejected);
    return equal->count ? VERDICT_ALREADY_EQUAL : VERDICT_GUARD_FAILED;
}

static void describe_new(const inquiry *ask, headcount *counted) {
    example *fresh = &counted->by_kind[SIGHTING_NEW];
    text_add(ask->out, counted->is_partial ? "It has at least " : "It has ");
    print_count(ask->out, fresh->count, "");
    text_add(ask->out, " whose right side is not in its class yet.\n");
    inquiry_print_example(ask, fresh);
}

static void warn_of_cut(const inquiry *ask) {
    const iteration_plan *plan = &ask->next.plan;
    ask->answer->may_be_cut = true;
    if (plan->node_limit)
        text_format(ask->out,
                    "Warning: the step ends at the node-limit of %u, perhaps before this rule's "
                    "turn; the e-graph has %u nodes.\n",
                    plan->node_limit, ask->next.start->nodes);
    else
        text_add(ask->out,
                 "Warning: the step may reach the memory-limit before this rule's turn.\n");
}

/* Whether the next step gets as far as a new match, found by running it on a copy where that is
 * affordable. */
static verdict_kind judge_turn(const inquiry *ask, example *fresh) {
    const iteration_plan *plan = &ask->next.plan;
    const moment *start = ask->next.start;
    bool may_stop = plan->node_limit ||
                    (plan->byte_limit && egraph_bytes(start->state->graph) > plan->byte_limit / 64);
    bool is_worth_trying = ask->look_ahead && start->nodes <= PREVIEWED_NODES &&
                           (plan->node_limit || ask->next.context.view.chosen);
    failure error = {0};
    moment *after = is_worth_trying ? step_take(ask->run, step_next(ask->run), &error) : NULL;
    if (!after) {
        if (error.kind == FAILURE_CHECK)
            text_format(ask->out, "Warning: the step will stop, because %s\n", error.message);
        else if (may_stop)
            warn_of_cut(ask);
        usage_describe(ask, start, fresh);
        return VERDICT_WILL_FIRE;
    }
    rule_tally tally = after->tallies.items[ask->asked->action.id];
    bool is_reached = tally.fired + tally.no_ops > fresh->rank;
    if (is_reached && !tally.fired)
        text_add(ask->out, "An earlier rule of the same step will make that too, so this one's "
                           "matches will be tallied as no-ops.\n");
    if (is_reached)
        usage_describe(ask, after, fresh);
    else
        obstacle_describe_full(ask, after->stop, "the matches before it fill the e-graph");
    moment_free(after);
    return is_reached ? VERDICT_WILL_FIRE : VERDICT_LIMIT;
}

static verdict_kind judge_new(const inquiry *ask, headcount *counted) {
    const iteration_plan *plan = &ask->next.plan;
    const moment *start = ask->next.start;
    describe_new(ask, counted);
    if (exploration_is_over(ask->run))
        obstacle_describe_over(ask);
    else if (plan->node_limit && start->nodes >= plan->node_limit)
        obstacle_describe_full(ask, STOP_NODE_LIMIT, "the e-graph is full");
    else
        return judge_turn(ask, &counted->by_kind[SIGHTING_NEW]);
    return VERDICT_LIMIT;
}

/* A pattern rule with nothing new in the focus may have something outside it. */
static verdict_kind judge_outside_focus(inquiry *ask, headcount *counted) {
    const extraction *chosen = ask->next.context.view.chosen;
    uint8_t *outside = allocate(chosen->focus.count, sizeof *outside);
    EACH(owner, chosen->focus)
        outside[owner] = !chosen->focus.items[owner];
    headcount_add(counted, ask, (count_request){&ask->next.context, outside, .only = ask->only});
    free(outside);
    ask->is_counted = !cancelled(ask->run->cancel);
    if (!counted->by_kind[SIGHTING_NEW].count)
        return judge_idle(ask, counted);
    describe_new(ask, counted);
    obstacle_describe_focus(ask);
    return VERDICT_LIMIT;
}

/* A saturated graph can have millions of matches. In plain mode, the iteration that found it
 * saturated has tried all those of a rule with no guard. */
static uint64_t matches_known_equal(const inquiry *ask) {
    bool is_known = ask->run->settings.plain && ask->asked->action.left &&
                    !ask->asked->action.guard && ask->only == NO_ID &&
                    exploration_now(ask->run)->stop == STOP_SATURATED;
    return is_known ? exploration_last_tally(ask->run, ask->asked->action.id).matches : 0;
}

static verdict_kind judge_matches(inquiry *ask) {
    const iteration_plan *plan = &ask->next.plan;
    uint64_t allowance =
        rewrite_match_allowance(plan, &ask->next.bans.items[ask->asked->action.id]);
    headcount counted = {0};
    headcount_add(&counted, ask,
                  (count_request){&ask->next.context, plan->focus, ask->only,
                                  plan->match_limit ? allowance : COUNTED_MATCHES,
                                  matches_known_equal(ask)});
    ask->is_counted = !cancelled(ask->run->cancel);
    verdict_kind verdict = VERDICT_BANNED;
    if (counted.passing > allowance && !exploration_is_over(ask->run))
        obstacle_describe_coming_ban(ask, allowance);
    else if (counted.by_kind[SIGHTING_NEW].count)
        verdict = judge_new(ask, &counted);
    else if (plan->focus && ask->asked->action.left)
        verdict = judge_outside_focus(ask, &counted);
    else
        verdict = judge_idle(ask, &counted);
    headcount_free(&counted);
    return verdict;
}

/* The class that a subject has in the next step's graph. A restart keeps a class only through the
 * term that the new graph's design has for it. */
static class_id carry_over(const inquiry *ask, const subject *where) {
    const term_store *terms = &ask->run->target->terms;
    const egraph *present = exploration_now(ask->run)->state->graph,
                 *coming = ask->next.context.view.graph;
    class_id carried = graph_find_term(coming, terms, where->term);
    class_id owner = graph_find_term(present, terms, where->term);
    if (carried != NO_ID || owner == NO_ID)
        return carried;
    term_cone seed = {0};
    term_cone_add_words(&seed, terms, &ask->next.start->seed.words);
    node_id *nodes = graph_find_cone(present, terms, &seed);
    for (uint32_t at = 0; at < seed.order.count && carried == NO_ID; at++)
        if (nodes[at] != NO_ID && egraph_find(present, nodes[at]) == owner)
            carried = graph_find_term(coming, terms, seed.order.items[at]);
    free(nodes);
    term_cone_free(&seed);
    return carried;
}

static verdict_kind judge(inquiry *ask, const subject *where) {
    if (!rule_is_enabled(ask->asked, &ask->run->settings)) {
        obstacle_describe_switch(ask);
        return VERDICT_DISABLED;
    }
    if (!inquiry_runs(ask, ask->asked->action.id)) {
        obstacle_describe_phase(ask);
        return VERDICT_WRONG_PHASE;
    }
    if (inquiry_restarts(ask))
        text_format(
            ask->out,
            "The next step starts phase %d, round %u; what follows is about its new e-graph.\n",
            ask->next.start->phase, ask->next.start->round);
    const iteration_plan *plan = &ask->next.plan;
    if (plan->match_limit && ask->next.bans.items[ask->asked->action.id].until > plan->iteration &&
        !exploration_is_over(ask->run)) {
        obstacle_describe_ban(ask);
        return VERDICT_BANNED;
    }
    if (where && (ask->only = carry_over(ask, where)) == NO_ID) {
        text_add(&ask->answer->closest, "the term asked about is not in the e-graph");
        text_add(ask->out, "The term that you ask about is not in that e-graph.\n");
        return VERDICT_NO_MATCH;
    }
    return judge_matches(ask);
}

bool why_ask(exploration *run, why_question question, why_answer *answer, failure *error) {
    *answer = (why_answer){.place = NO_ID};
    inquiry ask = {.run = run,
                   .asked = question.asked,
                   .look_ahead = question.look_ahead,
                   .only = NO_ID,
                   .answer = answer,
                   .out = &answer->message};
    bool answered = exploration_prepare(run, &ask.next, error);
    if (answered) {
        answer->verdict = judge(&ask, question.where);
        commutativity_describe(&ask);
        chances_describe(&ask);
    }
    if (cancelled(run->cancel) && ask.is_counted)
        text_add(ask.out, "The look-ahead was interrupted.\n");
    else if (cancelled(run->cancel))
        answered = fail(error, FAILURE_INTERRUPTED, "interrupted");
    upcoming_step_free(&ask.next);
    return answered;
}
