/* Looks for a rule's missing match in other graphs: in copies that rules have run on, and in the
 * rounds before this one. */
#include "engine/rules/constants.h"
#include "engine/services/debugger/inquiry.h"

enum {
    STEP_LIMIT = 3,
    SPARE_NODES = 20000, /* that the steps of one look ahead may add */
};

/* Whether the rule has a match that its guard passes, in the class asked about if there is one. */
static bool matches_at(const inquiry *ask, const moment *at) {
    rule_context context = exploration_context(ask->run, at);
    headcount counted = {0};
    class_id only = ask->only == NO_ID ? NO_ID : egraph_find(context.view.graph, ask->only);
    headcount_add(&counted, ask, (count_request){&context, .only = only});
    bool matches = counted.by_kind[SIGHTING_NEW].count || counted.by_kind[SIGHTING_EQUAL].count;
    headcount_free(&counted);
    return matches;
}

/* After how many steps of some rules, up to `most`, the rule matches; 0 if it does not. Marks the
 * rules that fired on the way in `fired`, unless that is NULL. */
static uint32_t steps_to_match(const inquiry *ask, id_span rules, uint32_t most, bool *fired) {
    const moment *start = ask->next.start;
    uint32_t node_limit = start->nodes + SPARE_NODES, needed = 0;
    if (ask->next.plan.node_limit)
        node_limit = LESSER(node_limit, ask->next.plan.node_limit);
    moment *reached = NULL;
    for (uint32_t steps = 1; steps <= most && !needed && !cancelled(ask->run->cancel); steps++) {
        failure ignored;
        moment *after =
            exploration_try(ask->run, reached ? reached : start, rules, node_limit, &ignored);
        moment_free(reached);
        reached = after;
        bool grew = false;
        for (rule_id id = 0; after && id < after->tallies.count; id++) {
            grew |= after->tallies.items[id].fired > 0;
            if (fired)
                fired[id] |= after->tallies.items[id].fired > 0;
        }
        if (!grew)
            break;
        needed = matches_at(ask, after) ? steps : 0;
    }
    moment_free(reached);
    return needed;
}

/* Appends each candidate that is enough by itself. */
static void find_single_enablers(const inquiry *ask, id_span candidates, id_list *out) {
    EACH(i, candidates)
        if (steps_to_match(ask, SPAN(candidates.items[i]), 1, NULL))
            array_push(out, candidates.items[i]);
}

/* Runs all the candidates together, and then leaves out each that turns out not to be needed. */
static uint32_t find_joint_enablers(const inquiry *ask, id_span candidates, id_list *out) {
    bool *fired = allocate(ask->run->rules.count, sizeof *fired);
    uint32_t steps = steps_to_match(ask, candidates, STEP_LIMIT, fired);
    EACH(i, candidates)
        if (steps && fired[candidates.items[i]])
            array_push(out, candidates.items[i]);
    free(fired);
    id_list fewer = {0};
    for (uint32_t left_out = out->count; left_out-- > 0;) {
        fewer.count = 0;
        EACH(i, *out)
            if (i != left_out)
                array_push(&fewer, out->items[i]);
        uint32_t needed = fewer.count ? steps_to_match(ask, SPAN_OF(fewer), steps, NULL) : 0;
        if (needed) {
            out->count = 0;
            array_append(out, fewer);
            steps = needed;
        }
    }
    array_free(&fewer);
    return steps;
}

static void print_names(const inquiry *ask, id_span rules, const char *last_joint) {
    EACH(i, rules)
        text_format(ask->out, "%s%s",
                    !i                    ? ""
                    : i + 1 < rules.count ? ", "
                                          : last_joint,
                    rulebook_name(&ask->run->rules, rules.items[i]));
}

static void describe_switched_off(const inquiry *ask) {
    id_list candidates = {0}, enablers = {0};
    EACH(id, ask->run->rules) {
        const rule *entry = ask->run->rules.items[id];
        if (!entry->retired &&
            (entry->user_switch == RULE_SWITCHED_OFF ||
             (entry->dynamic == &fold_constants_rule && entry->user_switch == RULE_AS_OPTIONS_SAY)))
            array_push(&candidates, id);
    }
    find_single_enablers(ask, SPAN_OF(candidates), &enablers);
    if (enablers.count) {
        text_add(ask->out, "It would match after 1 step of ");
        print_names(ask, SPAN_OF(enablers), " or ");
        text_add(ask->out,
                 ask->run->rules.items[enablers.items[0]]->user_switch == RULE_SWITCHED_OFF
                     ? ", which you have disabled.\n"
                     : ", which is off.\n");
        inquiry_suggest(ask, "enable %s", rulebook_name(&ask->run->rules, enablers.items[0]));
    } else if (!cancelled(ask->run->cancel)) {
        text_format(ask->out, "A look-ahead of %d steps found no rules that give it a match.\n",
                    STEP_LIMIT);
    }
    array_free(&candidates, &enablers);
}

/* A step does it if the run goes on; applying the rules by name does it whatever the limits. */
static void suggest_steps(const inquiry *ask, bool any_one) {
    why_answer *answer = ask->answer;
    if (any_one && !inquiry_restarts(ask))
        inquiry_suggest(ask, "apply %s",
                        rulebook_name(&ask->run->rules, answer->enabled_by.items[0]));
    else if (!exploration_is_over(ask->run))
        inquiry_suggest(ask, "step %u", answer->in_steps);
}

void look_ahead_describe(const inquiry *ask) {
    why_answer *answer = ask->answer;
    id_list candidates = {0};
    EACH(i, ask->next.rewrites)
        array_push(&candidates, ask->next.rewrites.items[i].id);
    find_single_enablers(ask, SPAN_OF(candidates), &answer->enabled_by);
    bool any_one = answer->enabled_by.count > 0;
    answer->in_steps =
        any_one ? 1 : find_joint_enablers(ask, SPAN_OF(candidates), &answer->enabled_by);
    array_free(&candidates);
    if (!answer->in_steps) {
        describe_switched_off(ask);
        return;
    }
    text_format(ask->out, "It matches after %u step%s of ", answer->in_steps,
                plural(answer->in_steps));
    print_names(ask, SPAN_OF(answer->enabled_by), any_one ? " or " : " and ");
    text_add(ask->out, ".\n");
    suggest_steps(ask, any_one);
}

static bool ends_round(const inquiry *ask, uint32_t iteration) {
    const exploration *run = ask->run;
    return iteration == run->present
               ? inquiry_restarts(ask)
               : iteration > 0 && run->history.items[iteration + 1]->round_iteration == 1;
}

/* Appends a node that had the rule's shape at the end of a round, if there was one. */
static bool print_former_match(const inquiry *ask, uint32_t iteration, text *out) {
    const rule *asked = ask->asked;
    if (asked->dynamic && !moment_runs(ask->run->history.items[iteration], asked))
        return false;
    failure ignored;
    const moment *at = exploration_recall(ask->run, iteration, &ignored);
    if (!at)
        return false;
    rule_context context = exploration_context(ask->run, at);
    headcount counted = {0};
    headcount_add(&counted, ask, (count_request){&context, .only = NO_ID});
    for (uint32_t kind = COUNT_OF(counted.by_kind); kind-- > 0 && !out->count;)
        if (counted.by_kind[kind].count)
            node_print(out, &context.view, counted.by_kind[kind].node, FULL_TERM);
    headcount_free(&counted);
    return out->count > 0;
}

void dropped_describe(const inquiry *ask) {
    const exploration *run = ask->run;
    rule_id id = ask->asked->action.id;
    text former = {0};
    /* An older round than the last is searched if that is cheap, or its tallies show a match. */
    uint32_t round_end = NO_ID, rounds = 0;
    for (uint32_t i = run->present; i > 0 && !former.count && ask->only == NO_ID; i--) {
        const moment *at = run->history.items[i];
        bool is_end = ends_round(ask, i);
        round_end = is_end ? i : round_end;
        rounds += is_end;
        bool matched = id < at->tallies.count && at->tallies.items[id].matches;
        bool is_cheap = ask->look_ahead && ask->asked->syntax && at->state;
        if (round_end != NO_ID && ((is_end && (rounds == 1 || is_cheap)) || matched) &&
            !print_former_match(ask, round_end, &former))
            round_end = NO_ID;
    }
    if (former.count) {
        text_format(
            ask->out,
            "The shape was there up to iteration %u, as %s.\nIt %s dropped at iteration %u, "
            "when the e-graph is re-initialised from the best design.\n",
            round_end, text_string(&former), round_end == run->present ? "will be" : "was",
            round_end + 1);
        inquiry_suggest(ask, "goto %u; apply %s", round_end, ask->asked->name);
    }
    array_free(&former);
}
