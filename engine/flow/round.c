#include "engine/flow/round.h"

#include "engine/flow/sources.h"

static const phase_policy *policy_of(const moment *at) {
    return moment_phase(at)->policy;
}

static const options *settings_of(const exploration *run, const moment *at) {
    return &run->configurations.items[at->configuration_index]->settings;
}

graph_view exploration_view(const exploration *run, const moment *at) {
    const graph_state *state = at->state;
    assert(state);
    return (graph_view){.target = run->target,
                        .model = &run->configurations.items[at->configuration_index]->model,
                        .graph = state->graph,
                        .facts = state->facts,
                        .chosen = state->facts ? &state->chosen : NULL,
                        .roots = SPAN_OF(state->roots),
                        .widths = SPAN_OF(state->widths),
                        .cancel = run->cancel};
}

id_span exploration_lemmas(const exploration *run, const moment *at) {
    uint32_t iteration = LESSER(at->iteration + 1, run->history.count);
    while (phase_at(at->phase)->level != ON_PRODUCTS && iteration)
        at = run->history.items[--iteration];
    return phase_at(at->phase)->level == ON_PRODUCTS ? SPAN_OF(at->witnesses) : EMPTY_SPAN;
}

rule_context exploration_context(const exploration *run, const moment *at) {
    const configuration *under = run->configurations.items[at->configuration_index];
    return (rule_context){.view = exploration_view(run, at),
                          .settings = &under->settings,
                          .memo = (memo *)&run->memo,
                          .rules = &run->rules,
                          .enabled = SPAN_OF(under->enabled),
                          .optimise = derive_aside,
                          .lemmas = exploration_lemmas(run, at),
                          .findings = at->findings,
                          .pins = &at->pins};
}

static void estimate_as_next_phase(const round_context *round, extraction *out) {
    round_context next = *round;
    void *state = phase_state_copy(1, NULL);
    next.state = state;
    extraction estimate = {.maker = phase_at(1)->policy};
    estimate.maker->extract(&next, &estimate);
    array_append(&out->picks, estimate.picks);
    array_append(&out->bit_delays, estimate.bit_delays);
    extraction_free(&estimate);
    free(state);
}

static round_context round_of(const exploration *run, const moment *at) {
    return (round_context){exploration_context(run, at),
                           at->round,
                           at->round_iteration,
                           &at->seed,
                           &at->best,
                           at->entry_gates,
                           at->phase_state,
                           at->latest.cells ? at->latest.cells : at->seed.cells,
                           at->latest.words.count ? &at->latest : &at->seed,
                           estimate_as_next_phase};
}

static void count_gates(const term_store *terms, solution *found) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, &found->words);
    found->gates = term_cone_gates(&cone, terms);
    term_cone_free(&cone);
}

/* A phase on bits takes each output bit as a word of its own. False while that cannot be done. */
static bool split_into_bits(term_store *terms, solution *found) {
    word_list bits = {0};
    bool complete = words_split(terms, &found->words, &bits);
    if (complete) {
        found->words.count = 0;
        array_append(&found->words, bits);
        count_gates(terms, found);
    }
    array_free(&bits);
    return complete;
}

phase_id round_first_seed(exploration *run, const options *settings, solution *seed) {
    design *target = run->target;
    array_append(&seed->words, target->outputs);
    array_resize(&seed->delays, target->output_count);
    count_gates(&target->terms, seed);
    bool is_gates = split_into_bits(&target->terms, seed);
    seed->unfinished = !is_gates;
    if (settings->plain) {
        seed->words.count = 0;
        array_append(&seed->words, target->outputs);
    }
    phase_id first = phase_wanted_from(0, &run->memo, target, settings);
    /* Gates need no adders built, unless a pre-pass lifts them to sums. */
    while (is_gates && phase_at(first)->level == ON_WORDS)
        first = phase_wanted_from(first + 1, &run->memo, target, settings);
    return first;
}

bool round_is_joint(const exploration *run, const moment *at, const options *settings) {
    /* Parts have had a phase of their own each, and what is left is only to join them. */
    bool is_apart = exploration_lemmas(run, at).count && settings->apart != APART_OFF;
    return settings->phases == 1 && phase_at(at->phase)->level == ON_WORDS && !settings->plain &&
           !is_apart;
}

void round_create_graph(const exploration *run, moment *at) {
    assert(!at->state);
    const options *settings = settings_of(run, at);
    graph_state *state = at->state = allocate(1, sizeof *state);
    state->graph = egraph_create((egraph_settings){
        .commutative = settings->plain ? 0 : operators_commutative(),
        .provenance = settings->provenance,
    });
    EACH(i, at->seed.words)
        array_push(&state->widths, at->seed.words.items[i].width);
    if (!settings->plain) {
        state->facts = analysis_create(run->target->input_count);
        analysis_attach(state->facts, state->graph);
    }
}

static void inherit_best(moment *next, const moment *from) {
    next->best = solution_copy(&from->best);
    array_append(&next->witnesses, from->witnesses);
    /* The joint phase is handed no design, so its first finished one stands for that. */
    next->entry_gates = next->is_joint == from->is_joint ? from->entry_gates : 0;
    if (next->is_joint && from->is_joint && !from->entry_gates && !from->best.unfinished)
        next->entry_gates = from->best.gates;
}

void round_open(exploration *run, const moment *previous, uint32_t configuration_index,
                round_opening opening, moment *opened) {
    assert(opening.seed && (!previous || previous->phase <= opening.phase));
    bool same_phase = previous && previous->phase == opening.phase;
    opened->iteration = previous ? previous->iteration : 0;
    opened->phase = opening.phase;
    opened->round = same_phase ? previous->round + 1 : 1;
    opened->configuration_index = configuration_index;
    opened->is_joint = round_is_joint(run, opened, settings_of(run, opened));
    opened->act = WHOLE_STEP;
    if (previous)
        array_append(&opened->pins, previous->pins);
    opened->seed = solution_copy(opening.seed);
    opened->phase_state = phase_state_copy(opening.phase, opening.phase_state);
    if (same_phase)
        inherit_best(opened, previous);
    else if (!opened->is_joint)
        opened->entry_gates = opening.seed->gates;

    round_create_graph(run, opened);
    graph_state *state = opened->state;
    graph_add_words(state->graph, &run->target->terms, &opened->seed.words, &state->roots);
    egraph_rebuild(state->graph);
    state->first_new = egraph_id_limit(state->graph);
}

void round_continue(const exploration *run, const moment *from, uint32_t configuration_index,
                    moment *next) {
    assert(from->state && !next->state);
    next->iteration = from->iteration;
    next->phase = from->phase;
    next->round = from->round;
    next->round_iteration = from->round_iteration;
    next->round_choices = from->round_choices;
    next->configuration_index = configuration_index;
    next->is_joint = round_is_joint(run, next, settings_of(run, next));
    next->act = WHOLE_STEP;
    array_append(&next->pins, from->pins);
    next->seed = solution_copy(&from->seed);
    next->latest = solution_copy(&from->latest);
    next->phase_state = phase_state_copy(from->phase, from->phase_state);
    next->round_improved = from->round_improved;
    inherit_best(next, from);
    array_append(&next->bans, from->bans);

    graph_state *state = next->state = allocate(1, sizeof *state);
    array_append(&state->roots, from->state->roots);
    array_append(&state->widths, from->state->widths);
    state->graph = egraph_copy(from->state->graph);
    state->first_new = egraph_id_limit(state->graph);
    if (from->state->facts) {
        state->facts = analysis_copy(from->state->facts);
        analysis_attach(state->facts, state->graph);
    }
}

void round_extract(const exploration *run, moment *at) {
    assert(at->state->roots.count == at->state->widths.count);
    graph_state *state = at->state;
    EACH(i, state->roots)
        state->roots.items[i] = egraph_find(state->graph, state->roots.items[i]);
    if (!state->facts)
        return;
    analysis_settle(state->facts, state->graph);
    round_context round = round_of(run, at);
    round.rules.view.chosen = NULL;
    state->chosen.maker = policy_of(at);
    state->chosen.maker->extract(&round, &state->chosen);
}

static solution picked_design(term_store *terms, const graph_state *state) {
    solution found = {.unfinished = state->chosen.unfinished};
    id_list picked = {0};
    found.cells = mapped_share(state->chosen.cells);
    if (found.cells)
        mapped_words(found.cells, terms, &found.words);
    else
        graph_terms(state->graph, &state->chosen, SPAN_OF(state->roots), terms, &picked);
    EACH(i, picked)
        array_push(&found.words, (word){picked.items[i], state->widths.items[i]});
    array_free(&picked);
    array_append(&found.delays, state->chosen.bit_delays);
    array_resize(&found.delays, words_width(&found.words));
    count_gates(terms, &found);
    return found;
}

void round_assess(exploration *run, moment *at) {
    round_extract(run, at);
    if (cancelled(run->cancel))
        return;
    at->nodes = egraph_node_count(at->state->graph);
    at->classes = egraph_classes(at->state->graph).count;
    term_store *terms = &run->target->terms;
    solution_free(&at->latest);
    at->latest = at->state->facts ? picked_design(terms, at->state) : solution_copy(&at->seed);
    if (at->latest.cells && !at->latest.cells->lineage.born)
        at->latest.cells->lineage.born = at->iteration;

    const phase_policy *policy = policy_of(at);
    round_context round = round_of(run, at);
    bool is_first = !at->best.words.count;
    if (!is_first && (!at->state->facts || !policy->better(&round, &at->latest, &at->best)))
        return;
    at->round_improved |= !is_first;
    solution_free(&at->best);
    at->best = solution_copy(&at->latest);
    at->witnesses.count = 0;
    if (at->state->facts && policy->witnesses)
        policy->witnesses(&round.rules.view, terms, &at->witnesses);
}

void round_mark_best(const exploration *run, const moment *at) {
    graph_state *state = at->state;
    if (!state->facts || state->with_best.picks.count ||
        (!at->has_stand_in && words_equal(&at->best.words, &at->latest.words)))
        return;
    const term_store *terms = &run->target->terms;
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, &at->best.words);
    node_id *nodes = graph_find_cone(state->graph, terms, &cone);
    delay *times = term_cone_delays(&cone, terms, exploration_view(run, at).model);
    array_append(&state->with_best.picks, state->chosen.picks);
    array_resize(&state->in_best, state->chosen.picks.count);
    bool is_whole = true;
    /* A class keeps the first of the design's terms in it, so that the picks form no cycle. */
    EACH(i, cone.order) {
        class_id owner = nodes[i] == NO_ID ? NO_ID : egraph_find(state->graph, nodes[i]);
        is_whole &= owner != NO_ID;
        if (owner == NO_ID || state->in_best.items[owner])
            continue;
        pick *shown = &state->with_best.picks.items[owner];
        shown->node = nodes[i];
        shown->arrival = shown->unfinished ? shown->arrival : times[i];
        state->in_best.items[owner] = true;
    }
    if (is_whole)
        array_free(&state->in_best);
    free(times);
    free(nodes);
    term_cone_free(&cone);
}

bool round_search(exploration *run, const moment *at, id_span running, bool by_name,
                  void **findings, failure *error) {
    const phase_policy *policy = policy_of(at);
    if (!policy->search || !at->state->facts)
        return true;
    round_context round = round_of(run, at);
    rule_context all_rules = round.rules;
    round.rules.enabled = running;
    /* The same for any count of threads, so a replay may use today's. */
    options *settings = duplicate(round.rules.settings, 1, sizeof *settings);
    settings->threads = run->settings.threads;
    round.rules.settings = settings;
    search_sources sources = sources_before(run, at, &all_rules);
    sources.is_by_name = by_name;
    *findings = policy->search(&round, &sources, error);
    sources_free(&sources);
    free(settings);
    return *findings;
}

void round_stand_in(exploration *run, moment *at) {
    round_create_graph(run, at);
    graph_state *state = at->state;
    id_list latest = {0};
    graph_add_words(state->graph, &run->target->terms, &at->seed.words, &state->roots);
    graph_add_words(state->graph, &run->target->terms, &at->latest.words, &latest);
    EACH(i, latest)
        egraph_union(state->graph, state->roots.items[i], latest.items[i]);
    array_free(&latest);
    egraph_rebuild(state->graph);
    state->first_new = egraph_id_limit(state->graph);
    at->has_stand_in = true;
    round_extract(run, at);
}

static uint32_t limit_from(int32_t option, uint32_t automatic) {
    return option == OPTION_AUTO ? automatic : (uint32_t)GREATER(option, 0);
}

round_limits round_limits_under(const exploration *run, const moment *at, const options *settings) {
    round_context round = round_of(run, at);
    round.rules.settings = settings;
    round_limits usual = settings->plain ? (round_limits){0} : policy_of(at)->limits(&round);
    return (round_limits){limit_from(settings->node_limit, usual.nodes),
                          limit_from(settings->iteration_limit, usual.iterations),
                          limit_from(settings->match_limit, usual.matches)};
}

static stop_reason reason_to_stop(const exploration *run, const moment *at,
                                  iteration_outcome outcome) {
    round_context round = round_of(run, at);
    round_limits limits = round_limits_under(run, at, round.rules.settings);
    if (outcome == ITERATION_BYTE_LIMIT)
        return STOP_MEMORY_LIMIT;
    if (outcome == ITERATION_NODE_LIMIT || (limits.nodes && at->nodes >= limits.nodes))
        return STOP_NODE_LIMIT;
    /* One rule alone says nothing of what the others could do. */
    if (outcome == ITERATION_SATURATED && at->act.kind == ACT_STEP)
        return STOP_SATURATED;
    if (limits.iterations && at->round_iteration - at->round_choices >= limits.iterations)
        return STOP_ITERATION_LIMIT;
    const phase_policy *policy = policy_of(at);
    bool may_settle = at->state->facts && at->act.kind == ACT_STEP;
    return may_settle && policy->settled(&round) ? STOP_SETTLED : STOP_NONE;
}

static next_action choose_next_action(exploration *run, moment *at) {
    round_context round = round_of(run, at);
    if (round.rules.settings->plain)
        return NEXT_DONE;
    const phase_policy *policy = policy_of(at);
    const solution *seed = &at->best;
    at->next_phase_state = phase_state_copy(at->phase, at->phase_state);
    bool again =
        policy->another_round &&
        policy->another_round(&round, at->round_improved, &at->latest, at->next_phase_state, &seed);
    int32_t round_limit = round.rules.settings->round_limit;
    if (again && (round_limit == OPTION_NONE || at->round < (uint32_t)round_limit)) {
        at->next_seed = solution_copy(seed);
        return NEXT_RESTART;
    }
    phase_id next =
        phase_wanted_from(moment_last_phase(at) + 1, &run->memo, run->target, round.rules.settings);
    if (next == phase_count())
        return at->best.unfinished ? NEXT_STUCK : NEXT_DONE;
    at->next_seed = solution_copy(&at->best);
    bool needs_bits = phase_at(next)->level >= ON_BITS && !moment_is_on_bits(at);
    bool ready = !needs_bits || split_into_bits(&run->target->terms, &at->next_seed);
    return ready ? NEXT_PHASE : NEXT_STUCK;
}

void round_conclude(exploration *run, moment *at, iteration_outcome outcome) {
    assert(outcome != ITERATION_CANCELLED && outcome != ITERATION_UNSOUND);
    at->stop = reason_to_stop(run, at, outcome);
    at->next = at->stop == STOP_NONE ? NEXT_ITERATE : choose_next_action(run, at);
}
