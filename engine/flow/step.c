#include "engine/flow/step.h"

#include "engine/flow/configuration.h"

/* Roughly what a node takes in the graph, to share the memory limit with the signatures. */
enum { GRAPH_BYTES_PER_NODE = 64 };

static bool limit_has_room(uint32_t before, uint32_t after, uint32_t used) {
    return after != before && (!after || used < after);
}

static bool gains_a_rule(const exploration *run, const configuration *then, const moment *now) {
    EACH(id, run->rules) {
        const rule *entry = run->rules.items[id];
        if (!entry->retired && rule_is_enabled(entry, &run->settings) &&
            (run->settings.plain || moment_runs(now, entry)) &&
            !(then->enabled.count &&
              bsearch(&id, then->enabled.items, then->enabled.count, sizeof id, id_order)))
            return true;
    }
    return false;
}

/* Whether the present options and rules take away the reason that a round had for stopping. */
static bool reopens(const exploration *run, const moment *now, const configuration *then) {
    round_limits before = round_limits_under(run, now, &then->settings);
    round_limits after = round_limits_under(run, now, &run->settings);
    switch (now->stop) {
    case STOP_NODE_LIMIT:
        return limit_has_room(before.nodes, after.nodes, now->nodes);
    case STOP_ITERATION_LIMIT:
        return limit_has_room(before.iterations, after.iterations,
                              now->round_iteration - now->round_choices);
    case STOP_MEMORY_LIMIT:
        return (uint32_t)run->settings.memory_limit > (uint32_t)then->settings.memory_limit;
    default:
        return gains_a_rule(run, then, now);
    }
}

next_action exploration_next_action(const exploration *run) {
    const moment *now = exploration_now(run);
    const configuration *then = run->configurations.items[now->configuration_index];
    /* A last phase that is no longer wanted neither begins nor goes on. */
    phase_id coming = moment_coming_phase(now);
    if (!run->settings.plain &&
        phase_wanted_from(coming, (memo *)&run->memo, run->target, &run->settings) == phase_count())
        return NEXT_DONE;
    if (now->stop == STOP_NONE || configuration_is_current(run, then))
        return now->next;
    if (reopens(run, now, then))
        return NEXT_ITERATE;
    bool was_over = now->next == NEXT_DONE || now->next == NEXT_STUCK;
    return was_over && !run->settings.plain ? NEXT_RESTART : now->next;
}

static step_order step_after(exploration *run, const moment *from, next_action next) {
    step_order order = {
        .from = from, .configuration_index = configuration_intern(run), .act = WHOLE_STEP};
    if (next == NEXT_PHASE)
        order.opening = (round_opening){
            phase_wanted_from(moment_last_phase(from) + 1, &run->memo, run->target,
                              &run->configurations.items[from->configuration_index]->settings),
            &from->next_seed, NULL};
    else if (next == NEXT_RESTART && next == from->next)
        order.opening = (round_opening){from->phase, &from->next_seed, from->next_phase_state};
    else if (next == NEXT_RESTART)
        order.opening = (round_opening){.phase = from->phase, .seed = &from->best};
    return order;
}

step_order step_next(exploration *run) {
    return step_after(run, exploration_now(run), exploration_next_action(run));
}

static bool is_by_name(const step_order *order) {
    return order->act.kind != ACT_STEP;
}

/* Sets `next->start`: a new graph, the old one judged under new options, or the old one as it is.
 */
static void choose_start(exploration *run, const step_order *order, upcoming_step *next) {
    const configuration *before = run->configurations.items[order->from->configuration_index];
    const configuration *after = run->configurations.items[order->configuration_index];
    bool same_model = models_agree(&before->model, &after->model);
    bool same_rules = arrays_equal(&before->enabled, &after->enabled);
    bool same_cost =
        same_model && order->from->is_joint == round_is_joint(run, order->from, &after->settings);
    bool unchanged = same_cost && same_rules && options_agree(&before->settings, &after->settings);
    next->start = order->from;
    if (!order->opening.seed && (unchanged || after->settings.plain))
        return;
    next->start = next->owned = allocate(1, sizeof *next->owned);
    if (order->opening.seed)
        round_open(run, order->from, order->configuration_index, order->opening, next->owned);
    else
        round_continue(run, order->from, order->configuration_index, next->owned);
    /* The best design's cost, or the estimate of finishing it, may no longer hold. */
    if (!same_cost || (!unchanged && next->owned->best.unfinished))
        solution_free(&next->owned->best);
    round_assess(run, next->owned);
}

static void choose_rules(const exploration *run, const step_order *order, upcoming_step *next) {
    const configuration *under = run->configurations.items[order->configuration_index];
    id_span ids = order->rules ? *order->rules : SPAN_OF(under->enabled);
    if (is_by_name(order))
        ids = (id_span){&order->act.rule, order->act.kind != ACT_UNPIN};
    EACH(i, ids) {
        const rule *entry = run->rules.items[ids.items[i]];
        bool travels = order->rules || is_by_name(order) ? rule_runs_in_any_phase(entry)
                                                         : under->settings.plain && !entry->dynamic;
        if (moment_runs(next->start, entry) || travels)
            array_push(&next->rewrites, entry->action);
    }
    if (!is_by_name(order))
        array_append(&next->bans, next->start->bans);
    array_resize(&next->bans, run->rules.count);
}

static size_t graph_byte_limit(const options *settings, const analysis *facts) {
    if (settings->memory_limit == OPTION_NONE)
        return 0;
    size_t signature_bytes = facts ? analysis_lanes(facts) * sizeof(uint64_t) : 0;
    return ((size_t)settings->memory_limit << 20) / (GRAPH_BYTES_PER_NODE + signature_bytes) *
           GRAPH_BYTES_PER_NODE;
}

static bool interrupted(const exploration *run, failure *error) {
    if (cancelled(run->cancel))
        failure_set(error, FAILURE_INTERRUPTED, "interrupted");
    return cancelled(run->cancel);
}

static bool prepare(exploration *run, const step_order *order, upcoming_step *next,
                    failure *error) {
    choose_start(run, order, next);
    if (interrupted(run, error))
        return false;
    choose_rules(run, order, next);
    const moment *start = next->start;
    const options *settings = &run->configurations.items[order->configuration_index]->settings;
    id_list running = {0};
    EACH(i, next->rewrites)
        array_push(&running, next->rewrites.items[i].id);
    bool searched =
        round_search(run, start, SPAN_OF(running), is_by_name(order), &next->findings, error);
    array_free(&running);
    if (!searched || interrupted(run, error))
        return false;
    next->context = exploration_context(run, start);
    next->context.findings = next->findings;
    next->context.is_by_name = is_by_name(order);
    if (order->act.kind == ACT_PLACE)
        next->context.placing = &array_last(order->pins);
    const rewrite_choice *choice = &order->act.choice;
    next->limits = round_limits_under(run, start, settings);
    /* A rule that is applied by name gets a round's worth of room, however full the graph is. */
    uint32_t nodes =
        next->limits.nodes + (is_by_name(order) && next->limits.nodes ? start->nodes : 0);
    bool is_focused = start->state->chosen.focus.count && !is_by_name(order);
    next->plan = (iteration_plan){
        .iteration = start->iteration + 1,
        .node_limit = order->node_limit ? order->node_limit : nodes,
        .match_limit = is_by_name(order) ? 0 : next->limits.matches,
        .byte_limit = graph_byte_limit(settings, start->state->facts),
        .threads = (uint32_t)GREATER(run->settings.threads, 1),
        .focus = is_focused ? start->state->chosen.focus.items : NULL,
        .only = choice->number || choice->owner != NO_ID ? choice : NULL,
        .cancel = run->cancel,
        .context = &next->context,
    };
    return true;
}

bool exploration_prepare(exploration *run, upcoming_step *next, failure *error) {
    *next = (upcoming_step){0};
    step_order order = step_next(run);
    return prepare(run, &order, next, error);
}

static step_order order_by_name(exploration *run, rule_id only, rewrite_choice choice) {
    return (step_order){exploration_now(run), configuration_intern(run),
                        .act = {ACT_APPLY, only, choice}};
}

bool exploration_prepare_rule(exploration *run, rule_id only, upcoming_step *next, failure *error) {
    *next = (upcoming_step){0};
    step_order order = order_by_name(run, only, EVERY_REWRITE);
    return rule_check_phase(run, only, error) && prepare(run, &order, next, error);
}

void upcoming_step_free(upcoming_step *next) {
    if (next->findings)
        phase_at(next->start->phase)->policy->free_findings(next->findings);
    moment_free(next->owned);
    array_free(&next->rewrites, &next->bans);
}

/* Holds all that a step allocates at length, so that running out of memory can give it back. */
typedef struct {
    exploration *run;
    step_order order;
    upcoming_step next;
    moment *made;
    bool succeeded;
    failure *error;
} step_job;

static void report_unsound(step_job *job, const iteration_result *result) {
    text message = {0};
    rulebook_describe_unsound(&message, &job->run->rules, &job->next.context.view, result,
                              analysis_last_conflict(job->made->state->facts));
    failure_set(job->error, FAILURE_CHECK, "%s", text_string(&message));
    array_free(&message);
}

/* Plain mode has no analysis, but a rule that is known to be unsound needs one to be caught. */
static bool watch_unsound_rules(step_job *job) {
    graph_state *state = job->made->state;
    bool needed = false;
    EACH(i, job->next.rewrites)
        needed |= !state->facts && job->run->rules.items[job->next.rewrites.items[i].id]->unsound;
    if (!needed || exploration_is_foreign(job->run))
        return true;
    egraph_image image;
    egraph_export(state->graph, &image);
    egraph *watched = egraph_create(egraph_get_settings(state->graph));
    egraph_free(state->graph);
    state->graph = watched;
    state->facts = analysis_create(job->run->target->input_count);
    analysis_attach(state->facts, watched);
    bool imported = egraph_import(watched, &image);
    egraph_image_free(&image);
    return imported || fail(job->error, FAILURE_CHECK, "the graph already holds a wrong union");
}

static void stop_watching(graph_state *state) {
    egraph_attach(state->graph, (egraph_analysis){0});
    analysis_free(state->facts);
    state->facts = NULL;
}

static void iterate(void *context) {
    step_job *job = context;
    upcoming_step *next = &job->next;
    if (!prepare(job->run, &job->order, next, job->error))
        return;
    moment *made = job->made = allocate(1, sizeof *made);
    round_continue(job->run, next->start, job->order.configuration_index, made);
    made->iteration++;
    made->round_iteration++;
    made->round_choices += act_is_choice(job->order.act);
    made->act = job->order.act;
    if (job->order.pins) {
        made->pins.count = 0;
        array_append(&made->pins, *job->order.pins);
    }
    /* Designs from before and after a change of the pins do not compete. */
    if (made->act.kind == ACT_PLACE || made->act.kind == ACT_UNPIN) {
        solution_free(&made->best);
        made->round_improved = true;
    }
    array_resize(&made->tallies, job->run->rules.count);
    array_resize(&made->bans, job->run->rules.count);

    if (!watch_unsound_rules(job))
        return;
    rule_ban *bans = is_by_name(&job->order) ? next->bans.items : made->bans.items;
    iteration_result result =
        egraph_iterate(made->state->graph, next->rewrites.items, next->rewrites.count, &next->plan,
                       made->tallies.items, bans);
    if (interrupted(job->run, job->error))
        return;
    if (result.outcome == ITERATION_UNSOUND) {
        report_unsound(job, &result);
        return;
    }
    if (made->state->facts && !next->context.view.facts)
        stop_watching(made->state);
    made->search_seconds = result.search_seconds;
    made->apply_seconds = result.apply_seconds;
    made->rebuild_seconds = result.rebuild_seconds;
    made->findings = next->findings;
    round_assess(job->run, made);
    made->findings = NULL;
    if (!cancelled(job->run->cancel))
        round_conclude(job->run, made, result.outcome);
    job->succeeded = !interrupted(job->run, job->error);
}

static void initialise(void *context) {
    step_job *job = context;
    uint32_t configuration_index = job->order.configuration_index;
    solution seed = {0};
    phase_id phase = round_first_seed(
        job->run, &job->run->configurations.items[configuration_index]->settings, &seed);
    job->made = allocate(1, sizeof *job->made);
    round_open(job->run, NULL, configuration_index, (round_opening){.phase = phase, .seed = &seed},
               job->made);
    solution_free(&seed);
    round_assess(job->run, job->made);
    job->succeeded = !interrupted(job->run, job->error);
}

static moment *run_job(void (*work)(void *), exploration *run, step_order order, failure *error) {
    step_job job = {.run = run, .order = order, .error = error};
    if (!memory_guard(work, &job))
        failure_set(error, FAILURE_INPUT,
                    "out of memory; the exploration is as it was. Set a lower node-limit or "
                    "memory-limit and go on");
    upcoming_step_free(&job.next);
    if (job.succeeded)
        return job.made;
    moment_free(job.made);
    return NULL;
}

moment *step_first(exploration *run, uint32_t configuration_index, failure *error) {
    assert(configuration_index < run->configurations.count);
    return run_job(initialise, run, (step_order){.configuration_index = configuration_index},
                   error);
}

moment *step_take(exploration *run, step_order order, failure *error) {
    assert(order.from && (order.opening.seed || order.from->state));
    return run_job(iterate, run, order, error);
}

moment *exploration_try(exploration *run, const moment *from, id_span rule_ids, uint32_t node_limit,
                        failure *error) {
    step_order order = {from, configuration_intern(run), .rules = &rule_ids, .act = WHOLE_STEP,
                        .node_limit = node_limit};
    return step_take(run, order, error);
}

moment *exploration_try_rewrites(exploration *run, rule_id only, rewrite_choice choice,
                                 failure *error) {
    return step_take(run, order_by_name(run, only, choice), error);
}

moment *exploration_try_step(exploration *run, const moment *from, failure *error) {
    bool is_present = from == exploration_now(run);
    return step_take(
        run, step_after(run, from, is_present ? exploration_next_action(run) : from->next), error);
}

bool rule_check_phase(const exploration *run, rule_id only, failure *error) {
    assert(only < run->rules.count);
    const rule *entry = run->rules.items[only];
    phase_id now = exploration_now(run)->phase;
    if (rule_runs_in_any_phase(entry) || moment_runs(exploration_now(run), entry) ||
        run->settings.plain)
        return true;
    if (exploration_is_apart(run) && phase_at(rule_first_phase(entry))->level != ON_CELLS)
        return fail(error, FAILURE_INPUT,
                    "%s runs only in phase %u, and this design is optimised in parts; 'enter N' "
                    "steps into one of 'parts', and 'set apart off' at iteration 0 takes it whole",
                    entry->name, rule_first_phase(entry));
    return fail(error, FAILURE_INPUT, "%s runs only in phase %u, and this is phase %u; %s",
                entry->name, rule_first_phase(entry), now,
                rule_first_phase(entry) > now ? "'run phase' and 'step' lead there"
                                              : "'back' or 'goto' leads there");
}

bool rule_runs_in_any_phase(const rule *entry) {
    return !entry->dynamic || phase_at(rule_first_phase(entry))->level == ON_PRODUCTS;
}
