/* The part of exploration.h that moves along the history: forward by steps, and back by replay. */
#include "engine/flow/configuration.h"
#include "engine/flow/shortlist.h"
#include "engine/flow/step.h"

static void drop_graph(moment *past) {
    graph_state_free(past->state);
    past->state = NULL;
}

/* Keeps the graphs nearest to `centre` that fit the undo memory, and always the present one. */
static void trim_graphs(exploration *run, uint32_t centre) {
    size_t room = run->settings.plain ? 0 : (size_t)run->settings.undo_memory << 20, used = 0;
    for (uint32_t rank = 1; rank < 2 * run->history.count; rank++) {
        uint32_t at = rank % 2 ? centre - (rank + 1) / 2 : centre + rank / 2;
        if (at >= run->history.count || at == run->present || !run->history.items[at]->state)
            continue;
        used += graph_state_bytes(run->history.items[at]->state);
        if (used > room)
            drop_graph(run->history.items[at]);
    }
}

static bool opens_round(const exploration *run, uint32_t iteration) {
    return iteration > 1 && run->history.items[iteration]->round_iteration == 1;
}

/* Makes a recorded moment again, under a configuration that agrees with its own. `from` is the
 * moment before it, and needs a graph unless the recorded one opens a round. */
static moment *repeat(exploration *run, const moment *from, const moment *recorded,
                      uint32_t configuration_index, failure *error) {
    step_order order = {from, configuration_index, .act = recorded->act, .pins = &recorded->pins};
    if (opens_round(run, recorded->iteration))
        order.opening = (round_opening){recorded->phase, &recorded->seed, recorded->phase_state};
    moment *again = recorded->iteration ? step_take(run, order, error)
                                        : step_first(run, configuration_index, error);
    if (!again ||
        (again->nodes == recorded->nodes && again->classes == recorded->classes &&
         again->phase == recorded->phase && words_equal(&again->seed.words, &recorded->seed.words)))
        return again;
    moment_free(again);
    failure_set(error, FAILURE_INPUT,
                "iteration %u cannot be replayed, because it was saved with other built-in "
                "rules or another library; load the design again to step through it",
                recorded->iteration);
    return NULL;
}

static const moment *before(const exploration *run, uint32_t iteration) {
    return iteration ? run->history.items[iteration - 1] : NULL;
}

static bool replay(exploration *run, uint32_t iteration, failure *error) {
    moment *recorded = run->history.items[iteration];
    moment *again =
        repeat(run, before(run, iteration), recorded, recorded->configuration_index, error);
    if (!again && error->kind == FAILURE_INPUT && !cancelled(run->cancel) &&
        !strstr(error->message, "out of memory")) {
        round_stand_in(run, recorded);
        return true;
    }
    if (!again)
        return false;
    recorded->has_stand_in = false;
    recorded->state = again->state;
    again->state = NULL;
    moment_free(again);
    return true;
}

static moment *repeat_with_provenance(exploration *run, uint32_t iteration, failure *error) {
    uint32_t first = iteration;
    while (first && !opens_round(run, first))
        first--;
    moment *traced = NULL;
    for (uint32_t at = first; at <= iteration && (traced || at == first); at++) {
        const moment *recorded = run->history.items[at];
        moment *next =
            repeat(run, traced ? traced : before(run, at), recorded,
                   configuration_with_provenance(run, recorded->configuration_index), error);
        moment_free(traced);
        traced = next;
    }
    return traced;
}

bool exploration_trace(exploration *run, uint32_t iteration, egraph_image *out, failure *error) {
    const moment *recorded = exploration_recall(run, iteration, error);
    if (!recorded)
        return false;
    if (egraph_get_settings(recorded->state->graph).provenance) {
        egraph_export(recorded->state->graph, out);
        return true;
    }
    moment *traced = repeat_with_provenance(run, iteration, error);
    if (!traced)
        return false;
    egraph_export(traced->state->graph, out);
    moment_free(traced);
    return true;
}

const moment *exploration_recall(exploration *run, uint32_t iteration, failure *error) {
    if (iteration >= run->history.count) {
        failure_set(error, FAILURE_INPUT, "there is no iteration %u yet; the last is %u", iteration,
                    run->history.count - 1);
        return NULL;
    }
    uint32_t first = iteration;
    while (first && !run->history.items[first]->state && !opens_round(run, first))
        first--;
    for (uint32_t at = first; at <= iteration; at++) {
        if (!run->history.items[at]->state && !replay(run, at, error))
            return NULL;
        trim_graphs(run, at);
    }
    return run->history.items[iteration];
}

bool exploration_goto(exploration *run, uint32_t iteration, failure *error) {
    if (!exploration_recall(run, iteration, error))
        return false;
    run->present = iteration;
    round_mark_best(run, exploration_now(run));
    trim_graphs(run, iteration);
    return true;
}

void history_cut(exploration *run, uint32_t count) {
    while (run->history.count > count)
        moment_free(array_pop(&run->history));
}

static bool pins_agree(const pinned_list *left, const pinned_list *right) {
    bool agree = left->count == right->count;
    EACH(i, *left)
        agree =
            agree && !memcmp(&left->items[i], &right->items[i], offsetof(pinned_cell, reachable));
    return agree;
}

static bool repeats(const moment *known, const step_order *order) {
    return known->configuration_index == order->configuration_index &&
           !memcmp(&known->act, &order->act, sizeof known->act) &&
           (!order->pins || pins_agree(&known->pins, order->pins));
}

/* A rewrite or a compressor that the user has chosen has to be there to be made. */
static bool has_happened(const exploration *run, const moment *made, failure *error) {
    manual_act act = made->act;
    if (act.kind == ACT_STEP || act.kind == ACT_UNPIN)
        return true;
    rule_tally tally = made->tallies.items[act.rule];
    const char *name = rulebook_name(&run->rules, act.rule);
    if (tally.fired + tally.no_ops)
        return true;
    if (act.kind == ACT_PLACE)
        return fail(
            error, FAILURE_INPUT,
            "no column of the array has those bits free; 'view array' shows the ones that it has");
    if (act.choice.number)
        return fail(error, FAILURE_INPUT, "%s has no match %u now; 'matches %s' lists them", name,
                    act.choice.number, name);
    return act.choice.owner == NO_ID ||
           fail(error, FAILURE_INPUT, "%s has nothing new to add to class %u; 'why %s %u' says why",
                name, act.choice.owner, name, act.choice.owner);
}

bool history_advance(exploration *run, step_order order, failure *error) {
    array_reserve(&run->history, run->history.count + 1);
    uint32_t iteration = run->present + 1;
    if (iteration < run->history.count && repeats(run->history.items[iteration], &order) &&
        exploration_goto(run, iteration, error))
        return true;
    moment *made = step_take(run, order, error);
    if (!made || !has_happened(run, made, error)) {
        moment_free(made);
        return false;
    }
    history_cut(run, iteration);
    array_push(&run->history, made);
    run->present = iteration;
    if (made->next == NEXT_DONE && !shortlist_decide(run, error)) {
        history_cut(run, run->present--);
        return false;
    }
    round_mark_best(run, made);
    trim_graphs(run, iteration);
    return true;
}

bool exploration_is_over(const exploration *run) {
    next_action next = exploration_next_action(run);
    return next == NEXT_DONE || next == NEXT_STUCK;
}

bool exploration_step(exploration *run, failure *error) {
    return exploration_is_over(run) || history_advance(run, step_next(run), error);
}

bool exploration_finish(exploration *run, failure *error) {
    while (!exploration_is_over(run))
        if (!exploration_step(run, error))
            return false;
    return true;
}
