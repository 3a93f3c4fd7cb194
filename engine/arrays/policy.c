/* When phase 1 starts a round afresh, and when it is over. */
#include "engine/arrays/extract.h"
#include "engine/arrays/table.h"
#include "engine/arrays/timed.h"
#include "engine/arrays/witness.h"
#include "engine/rules/builtin.h"
#include "engine/rules/phase.h"

enum {
    NOTE_STALLED, /* a round got nowhere, so the picks now take whatever reduces the array */
};

enum {
    TABLE_ROUND_ITERATIONS = 17, /* a product becomes an array, and four adders deep */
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

static pick_order order_of(const scene *now) {
    if (now->notes.values[NOTE_STALLED] || !in_paper_and_full(now->settings))
        return FOLLOW_PROGRESS;
    return scene_rule_enabled(now, RULE_COMPRESS_EARLIEST) ? FOLLOW_PLANS : FOLLOW_RIPPLE;
}

static void extract(const scene *now, extraction *out) {
    arrays_extract(now, order_of(now), out);
}

/* The phase's own rules stay well within this; it is there for Boolean laws and loaded rules. */
static uint32_t node_limit(const scene *now) {
    term_cone seed = {0};
    term_cone_add_words(&seed, &now->target->terms, &now->seed->words);
    uint64_t inputs = now->target->input_count;
    uint64_t nodes = SPARE_NODES + (uint64_t)NODES_PER_SEED_TERM * seed.order.count +
                     NODES_PER_INPUT_PAIR * inputs * inputs;
    term_cone_free(&seed);
    return (uint32_t)LESSER(nodes, MOST_NODES);
}

/* Table I's rules leave many forms behind, which a fresh graph sheds. */
static round_limits limits(const scene *now) {
    bool by_table = in_paper_and_full(now->settings) && order_of(now) != FOLLOW_PLANS;
    return (round_limits){node_limit(now), by_table ? TABLE_ROUND_ITERATIONS : LONGEST_ROUND,
                          SPARE_MATCHES + MATCHES_PER_OUTPUT * now->target->output_count};
}

/* The picks only ever move forward, so of two unfinished designs the newer is the better. */
static bool better(const scene *now, const solution *candidate, const solution *best) {
    if (best->unfinished || candidate->unfinished)
        return best->unfinished && !words_equal(&candidate->words, &best->words);
    int32_t target = now->settings->delay_target;
    delay required = target == OPTION_NONE ? 0 : target * GATE_DELAY;
    delay candidate_delay = GREATER(solution_delay(candidate), required);
    delay best_delay = GREATER(solution_delay(best), required);
    return candidate_delay != best_delay ? candidate_delay < best_delay
                                         : candidate->gates < best->gates;
}

static bool settled(const scene *now) {
    bool lingers = order_of(now) == FOLLOW_PLANS && now->round_iteration < SMALL_GRAPH_ITERATIONS &&
                   egraph_node_count(now->graph) < SMALL_GRAPH_NODES;
    return !now->chosen->unfinished && !lingers;
}

static bool another_round(const scene *now, bool improved, const solution *latest,
                          phase_notes *notes, const solution **seed) {
    (void)seed;
    if (!now->best->unfinished || now->round >= MOST_ROUNDS)
        return false;
    if (improved &&
        (latest->gates != now->seed->gates || latest->unfinished != now->seed->unfinished))
        return true;
    notes->values[NOTE_STALLED] = true;
    return order_of(now) != FOLLOW_PROGRESS;
}

const phase_policy arrays_policy = {
    .limits = limits,
    .extract = extract,
    .better = better,
    .settled = settled,
    .another_round = another_round,
    .witnesses = arrays_witnesses,
};
