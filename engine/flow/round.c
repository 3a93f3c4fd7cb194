#include "engine/flow/round.h"

#include "engine/divide/divide.h"

const phase_policy *policy_of(phase_id phase) {
    static const phase_policy *const policies[PHASE_COUNT] = {&divide_policy, &arrays_policy,
                                                              &gates_policy};
    return policies[phase];
}

static const options *settings_of(const exploration *run, const moment *at) {
    return &run->regimes.items[at->regime_index]->settings;
}

scene exploration_scene(const exploration *run, const moment *at) {
    const graph_state *state = at->state;
    return (scene){
        .target = run->target,
        .settings = settings_of(run, at),
        .model = &run->regimes.items[at->regime_index]->model,
        .graph = state->graph,
        .facts = state->facts,
        .chosen = state->facts ? &state->chosen : NULL,
        .roots = SPAN_OF(state->roots),
        .widths = SPAN_OF(state->widths),
        .phase = at->phase,
        .round = at->round,
        .round_iteration = at->round_iteration,
        .seed = &at->seed,
        .best = &at->best,
        .base_gates = at->base_gates,
        .notes = at->notes,
        .caches = (cache_slot *)run->caches,
        .cancel = run->cancel,
        .rules = &run->rules,
        .enabled = SPAN_OF(run->regimes.items[at->regime_index]->enabled),
    };
}

bool scene_rule_enabled(const scene *now, const char *name) {
    EACH(i, now->enabled)
        if (!strcmp(rulebook_name(now->rules, now->enabled.items[i]), name))
            return true;
    return false;
}

static void count_gates(const term_store *terms, solution *found) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, &found->words);
    found->gates = term_cone_gates(&cone, terms);
    term_cone_free(&cone);
}

/* Phase 2 takes each output bit as a word of its own. False while that cannot be done. */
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
    if (is_gates)
        return PHASE_GATES;
    return !settings->plain && divide_is_wanted(target, settings) ? PHASE_DIVIDE : PHASE_ARRAYS;
}

void round_create_graph(const exploration *run, moment *at) {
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
    next->base_gates = from->base_gates;
}

void round_open(exploration *run, const moment *previous, uint32_t regime_index,
                round_opening opening, moment *opened) {
    bool same_phase = previous && previous->phase == opening.phase;
    opened->iteration = previous ? previous->iteration : 0;
    opened->phase = opening.phase;
    opened->round = same_phase ? previous->round + 1 : 1;
    opened->regime_index = regime_index;
    opened->only_rule = NO_ID;
    opened->seed = solution_copy(opening.seed);
    opened->notes = opening.notes;
    if (same_phase)
        inherit_best(opened, previous);
    else if (opening.phase == PHASE_GATES)
        opened->base_gates = opening.seed->gates;

    round_create_graph(run, opened);
    graph_state *state = opened->state;
    graph_add_words(state->graph, &run->target->terms, &opened->seed.words, &state->roots);
    egraph_rebuild(state->graph);
    state->first_new = egraph_id_limit(state->graph);
}

void round_continue(const moment *from, uint32_t regime_index, moment *next) {
    next->iteration = from->iteration;
    next->phase = from->phase;
    next->round = from->round;
    next->round_iteration = from->round_iteration;
    next->regime_index = regime_index;
    next->only_rule = NO_ID;
    next->seed = solution_copy(&from->seed);
    next->notes = from->notes;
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
    graph_state *state = at->state;
    EACH(i, state->roots)
        state->roots.items[i] = egraph_find(state->graph, state->roots.items[i]);
    if (!state->facts)
        return;
    analysis_settle(state->facts, state->graph);
    scene view = exploration_scene(run, at);
    view.chosen = NULL;
    policy_of(at->phase)->extract(&view, &state->chosen);
}

static solution picked_design(term_store *terms, const graph_state *state) {
    solution found = {.unfinished = state->chosen.unfinished};
    id_list picked = {0};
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
    at->latest = at->state->facts ? picked_design(terms, at->state) : solution_copy(&at->seed);

    const phase_policy *policy = policy_of(at->phase);
    scene view = exploration_scene(run, at);
    bool is_first = !at->best.words.count;
    if (!is_first && (!view.chosen || !policy->better(&view, &at->latest, &at->best)))
        return;
    at->round_improved |= !is_first;
    solution_free(&at->best);
    at->best = solution_copy(&at->latest);
    at->witnesses.count = 0;
    if (view.chosen && policy->witnesses)
        policy->witnesses(&view, terms, &at->witnesses);
}

static uint32_t limit_from(int32_t option, uint32_t automatic) {
    return option == OPTION_AUTO ? automatic : (uint32_t)GREATER(option, 0);
}

round_limits round_limits_under(const exploration *run, const moment *at, const options *settings) {
    scene view = exploration_scene(run, at);
    view.settings = settings;
    round_limits usual = settings->plain ? (round_limits){0} : policy_of(at->phase)->limits(&view);
    return (round_limits){limit_from(settings->node_limit, usual.nodes),
                          limit_from(settings->iteration_limit, usual.iterations),
                          limit_from(settings->match_limit, usual.matches)};
}

static stop_reason reason_to_stop(const exploration *run, const moment *at,
                                  iteration_outcome outcome) {
    scene view = exploration_scene(run, at);
    round_limits limits = round_limits_under(run, at, view.settings);
    if (outcome == ITERATION_BYTE_LIMIT)
        return STOP_MEMORY_LIMIT;
    if (outcome == ITERATION_NODE_LIMIT || (limits.nodes && at->nodes >= limits.nodes))
        return STOP_NODE_LIMIT;
    /* One rule alone says nothing of what the others could do. */
    if (outcome == ITERATION_SATURATED && at->only_rule == NO_ID)
        return STOP_SATURATED;
    if (limits.iterations && at->round_iteration >= limits.iterations)
        return STOP_ITERATION_LIMIT;
    const phase_policy *policy = policy_of(at->phase);
    bool may_settle = view.chosen && at->only_rule == NO_ID && policy->settled;
    return may_settle && policy->settled(&view) ? STOP_SETTLED : STOP_NONE;
}

static sequel choose_sequel(exploration *run, moment *at) {
    scene view = exploration_scene(run, at);
    if (view.settings->plain)
        return SEQUEL_DONE;
    const phase_policy *policy = policy_of(at->phase);
    const solution *seed = &at->best;
    at->next_notes = at->notes;
    bool again = policy->another_round ? policy->another_round(&view, at->round_improved,
                                                               &at->latest, &at->next_notes, &seed)
                                       : at->round_improved && !policy->single_round;
    int32_t round_limit = view.settings->round_limit;
    if (again && (round_limit == OPTION_NONE || at->round < (uint32_t)round_limit)) {
        at->next_seed = solution_copy(seed);
        return SEQUEL_RESTART;
    }
    if (at->phase == PHASE_GATES)
        return at->best.unfinished ? SEQUEL_STUCK : SEQUEL_DONE;
    at->next_seed = solution_copy(&at->best);
    at->next_notes = (phase_notes){0};
    bool ready = at->phase == PHASE_DIVIDE || split_into_bits(&run->target->terms, &at->next_seed);
    return ready ? SEQUEL_NEXT_PHASE : SEQUEL_STUCK;
}

void round_conclude(exploration *run, moment *at, iteration_outcome outcome) {
    at->stop = reason_to_stop(run, at, outcome);
    at->next = at->stop == STOP_NONE ? SEQUEL_ITERATE : choose_sequel(run, at);
}
