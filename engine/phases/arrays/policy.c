/* When phase 1 starts a round afresh, and when it is over. */
#include "engine/phases/arrays/extract.h"
#include "engine/phases/arrays/table.h"
#include "engine/phases/arrays/timed.h"
#include "engine/phases/arrays/witness.h"

typedef struct {
    int32_t has_stalled; /* a round got nowhere, so the picks now take whatever reduces the array */
} arrays_state;

static const state_field state_fields[] = {{offsetof(arrays_state, has_stalled), true}};

enum {
    LONGEST_ROUND = 4 * WIDTH_LIMIT,
    MOST_ROUNDS = 4 * WIDTH_LIMIT,
    SPARE_NODES = 20000,
    NODES_PER_SEED_TERM = 8,
    NODES_PER_INPUT_PAIR = 12, /* for competing arrays, and the compressors of one */
    MOST_NODES = 1 << 23,
    SPARE_MATCHES = 200,
    MATCHES_PER_OUTPUT = 16,
    SMALL_GRAPH_ITERATIONS = 6, /* enough for each of Table I's rules to have its turn */
};

static pick_order order_of(const round_context *round) {
    const arrays_state *state = round->state;
    if (state->has_stalled || !in_paper_and_full(round->rules.settings))
        return FOLLOW_PROGRESS;
    const compressor_kit *kit = kit_of(&round->rules, NO_ID);
    bool has_planner = in_full_only(round->rules.settings) ||
                       context_runs_rule(&round->rules, RULE_COMPRESS_EARLIEST);
    return has_planner && (kit->has_half_adder || kit->has_full_adder) ? FOLLOW_PLANS
                                                                       : FOLLOW_RIPPLE;
}

static void extract(const round_context *round, extraction *out) {
    arrays_extract(round, order_of(round), out);
}

/* The phase's own rules stay well within this; it is there for Boolean laws and loaded rules. */
static uint32_t node_limit(const round_context *round) {
    term_cone seed = {0};
    term_cone_add_words(&seed, &round->rules.view.target->terms, &round->seed->words);
    uint64_t inputs = round->rules.view.target->input_count;
    uint64_t nodes = SPARE_NODES + (uint64_t)NODES_PER_SEED_TERM * seed.order.count +
                     NODES_PER_INPUT_PAIR * inputs * inputs;
    term_cone_free(&seed);
    return (uint32_t)LESSER(nodes, MOST_NODES);
}

/* Table I's rules leave many forms behind, which a fresh graph sheds. */
static round_limits limits(const round_context *round) {
    bool by_table = in_paper_and_full(round->rules.settings) && order_of(round) != FOLLOW_PLANS;
    return (round_limits){node_limit(round), by_table ? TABLE_ROUND_ITERATIONS : LONGEST_ROUND,
                          SPARE_MATCHES +
                              MATCHES_PER_OUTPUT * round->rules.view.target->output_count};
}

/* The picks only ever move forward, so of two unfinished designs the newer is the better. */
static bool better(const round_context *round, const solution *candidate, const solution *best) {
    if (best->unfinished || candidate->unfinished)
        return best->unfinished && !words_equal(&candidate->words, &best->words);
    int32_t target = round->rules.settings->delay_target;
    delay required = target == OPTION_NONE ? 0 : target * GATE_DELAY;
    delay candidate_delay = GREATER(solution_delay(candidate), required);
    delay best_delay = GREATER(solution_delay(best), required);
    return candidate_delay != best_delay ? candidate_delay < best_delay
                                         : candidate->gates < best->gates;
}

static bool settled(const round_context *round) {
    bool lingers = order_of(round) == FOLLOW_PLANS && round->iterations < SMALL_GRAPH_ITERATIONS &&
                   egraph_node_count(round->rules.view.graph) < SMALL_GRAPH_NODES;
    return !round->rules.view.chosen->unfinished && !lingers;
}

static bool another_round(const round_context *round, bool improved, const solution *latest,
                          void *next_state, const solution **seed) {
    (void)seed;
    if (!round->best->unfinished || round->number >= MOST_ROUNDS)
        return false;
    if (improved &&
        (latest->gates != round->seed->gates || latest->unfinished != round->seed->unfinished))
        return true;
    ((arrays_state *)next_state)->has_stalled = true;
    return order_of(round) != FOLLOW_PROGRESS;
}

const phase_policy arrays_policy = {
    .state_size = sizeof(arrays_state),
    .state_fields = state_fields,
    .state_field_count = COUNT_OF(state_fields),
    .limits = limits,
    .extract = extract,
    .free_details = array_details_free,
    .better = better,
    .settled = settled,
    .another_round = another_round,
    .witnesses = arrays_witnesses,
    .pick_rival = arrays_pick_rival,
};
