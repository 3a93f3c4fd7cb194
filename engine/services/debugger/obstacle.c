#include "engine/services/debugger/obstacle.h"

#include "engine/flow/step.h"

enum {
    ROOMIER = 4,            /* a suggested limit is this many times the old one */
    FORESEEN_NODES = 20000, /* the largest graph on which steps are tried */
};

static void suggest_applying(const inquiry *ask) {
    inquiry_suggest(ask, "apply %s", ask->asked->name);
}

void obstacle_describe_switch(const inquiry *ask) {
    if (ask->asked->user_switch == RULE_SWITCHED_OFF) {
        text_add(ask->out, "It was switched off with 'disable'.\n");
    } else {
        text_add(ask->out, "These options leave it out: ");
        options_describe(ask->out, &ask->run->settings);
        text_add(ask->out, ".\n");
    }
    if (ask->asked->user_switch != RULE_SWITCHED_OFF &&
        phase_at(rule_first_phase(ask->asked))->level == ON_CELLS)
        inquiry_suggest(ask, "set map on");
    else
        inquiry_suggest(ask, "enable %s", ask->asked->name);
}

/* The last iteration from which a step runs the rule's phase, or NO_ID. */
static uint32_t last_iteration_for(const exploration *run, const rule *asked) {
    for (uint32_t iteration = run->present; iteration > 0; iteration--)
        if (moment_runs(run->history.items[iteration], asked))
            return iteration - 1;
    return NO_ID;
}

void obstacle_describe_phase(const inquiry *ask) {
    uint32_t phases = ask->asked->phases, coming = moment_last_phase(ask->next.start);
    text *remedy = &ask->answer->remedy;
    text_add(ask->out, "It runs in phase ");
    phases_print(ask->out, phases);
    text_format(ask->out, ", and the next step is in phase %s%u.\n",
                ask->next.start->is_joint ? "1+" : "", coming);
    uint32_t earlier = last_iteration_for(ask->run, ask->asked);
    if (phases >> coming) {
        for (; !mask_has(phases, coming); coming++)
            text_add(remedy, remedy->count ? "; run phase" : "run phase");
    } else if (earlier != NO_ID) {
        text_format(remedy, "goto %u", earlier);
    } else {
        text_add(ask->out, "This run began after that phase.\n");
        if (rule_runs_in_any_phase(ask->asked))
            suggest_applying(ask);
    }
}

/* The iteration in which a ban up to `until` really ends, found by stepping on copies; 0 if that
 * takes too long, or the run ends first. */
static uint32_t ban_ends(const inquiry *ask, uint32_t until) {
    const moment *at = exploration_now(ask->run);
    moment *reached = NULL;
    uint32_t ends = 0;
    while (ask->look_ahead && !ends && at && at->nodes <= FORESEEN_NODES &&
           (!reached || at->next == NEXT_ITERATE || at->next == NEXT_RESTART)) {
        failure ignored;
        moment *after = exploration_try_step(ask->run, at, &ignored);
        moment_free(reached);
        at = reached = after;
        bool is_free = at && (at->next == NEXT_RESTART ||
                              (at->next == NEXT_ITERATE &&
                               at->bans.items[ask->asked->action.id].until <= at->iteration + 1));
        ends = is_free ? at->iteration + 1 : 0;
    }
    moment_free(reached);
    return LESSER(ends, until);
}

static void print_ban_end(const inquiry *ask, uint32_t until) {
    uint32_t ends = ban_ends(ask, until);
    text_format(ask->out, "until iteration %u%s", ends ? ends : until,
                ends ? "" : " at the latest");
    if (ends != until)
        text_add(
            ask->out,
            ":\na ban ends early when no other rule has anything to do, or a new round begins");
    text_add(ask->out, ".\n");
}

void obstacle_describe_ban(const inquiry *ask) {
    rule_ban ban = ask->next.bans.items[ask->asked->action.id];
    text_format(ask->out, "The next iteration is %u. The scheduler has banned it ",
                ask->next.plan.iteration);
    print_ban_end(ask, ban.until);
    text_format(ask->out,
                "It had more than %llu match%s in one iteration, which was all that match-limit "
                "allowed it.\nThat is its ban number %u; each doubles its allowance.\n",
                (unsigned long long)ban.matches - 1, ban.matches == 2 ? "" : "es", ban.times);
    inquiry_suggest(ask, "set match-limit none");
}

void obstacle_describe_coming_ban(const inquiry *ask, uint64_t allowance) {
    text_format(ask->out,
                "It has more than the %llu match%s that match-limit allows it in one iteration.\n"
                "So the scheduler will apply none of them, and ban it ",
                (unsigned long long)allowance, allowance == 1 ? "" : "es");
    print_ban_end(ask,
                  ask->next.plan.iteration + ask->next.bans.items[ask->asked->action.id].times + 2);
    inquiry_suggest(ask, "set match-limit none");
}

/* More room does little for an e-graph that multiplies with each step. */
static bool warn_of_growth(const inquiry *ask) {
    const exploration *run = ask->run;
    uint32_t last = run->present - (exploration_now(run)->stop == STOP_NODE_LIMIT ||
                                    exploration_now(run)->stop == STOP_MEMORY_LIMIT);
    if (last > run->present || !last || run->history.items[last]->round_iteration < 2)
        return false;
    uint32_t nodes = run->history.items[last]->nodes, before = run->history.items[last - 1]->nodes;
    if (nodes < 2 * (uint64_t)before)
        return false;
    text_format(
        ask->out,
        "The e-graph went from %u to %u nodes in one step, so a higher limit would soon be reached too.\n",
        before, nodes);
    suggest_applying(ask);
    return true;
}

static void suggest_raising(const inquiry *ask, stop_reason limit) {
    if (warn_of_growth(ask))
        return;
    const moment *start = ask->next.start;
    uint64_t old = (uint64_t)GREATER(ask->run->settings.memory_limit, 1);
    if (limit != STOP_MEMORY_LIMIT)
        old = limit == STOP_NODE_LIMIT ? GREATER(ask->next.limits.nodes, start->nodes)
                                       : start->round_iteration;
    inquiry_suggest(ask, "set %s %llu", stop_names[limit], (unsigned long long)old * ROOMIER);
}

void obstacle_describe_full(const inquiry *ask, stop_reason limit, const char *cause) {
    if (limit == STOP_MEMORY_LIMIT) {
        text_format(ask->out, "But %s: the memory-limit is %d MiB.\n", cause,
                    ask->run->settings.memory_limit);
    } else {
        limit = STOP_NODE_LIMIT;
        text_format(ask->out, "But %s: it has %u nodes, and the node-limit is %u.\n", cause,
                    ask->next.start->nodes, ask->next.plan.node_limit);
    }
    suggest_raising(ask, limit);
}

void obstacle_describe_focus(const inquiry *ask) {
    text_add(
        ask->out,
        "But that class is outside the focus: to save nodes, this round matches patterns "
        "only near the critical path.\nThe rule has not lost on cost there; it is never shown the class.\n");
    suggest_applying(ask);
}

void obstacle_describe_over(const inquiry *ask) {
    stop_reason stop = exploration_now(ask->run)->stop;
    bool by_limit = stop != STOP_SATURATED && stop != STOP_SETTLED;
    text_add(ask->out, "But the run is over, so a step does nothing: its last round ");
    if (by_limit) {
        text_format(ask->out, "reached the %s.\n", stop_names[stop]);
        suggest_raising(ask, stop);
    } else {
        text_add(ask->out, "had nothing more to gain.\n");
        suggest_applying(ask);
    }
}
