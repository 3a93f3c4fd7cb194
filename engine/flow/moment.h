/* The state of an exploration after one iteration. A moment never changes once it is made, except
 * that its graph may be dropped to save memory and replayed when it is wanted. */
#pragma once

#include "engine/egraph/rewrite.h"
#include "engine/flow/phases.h"

/* Why a round ended. */
typedef enum {
    STOP_NONE,
    STOP_SATURATED,
    STOP_NODE_LIMIT,
    STOP_ITERATION_LIMIT,
    STOP_MEMORY_LIMIT,
    STOP_SETTLED, /* the phase saw nothing more to gain */
    STOP_COUNT,
} stop_reason;

/* What the next step does, if the options and rules stay as they are. */
typedef enum {
    NEXT_ITERATE,
    NEXT_RESTART, /* re-initialises the graph from `next_seed` first */
    NEXT_PHASE,
    NEXT_DONE,
    NEXT_STUCK, /* the run is over and has not reached gates */
    NEXT_COUNT,
} next_action;

/* The options and rules that an iteration ran under. */
typedef struct {
    options settings;
    delay_model model;
    id_list enabled; /* rule ids, of all phases, in the order in which they apply */
} configuration;

typedef enum { ACT_STEP, ACT_APPLY, ACT_PLACE, ACT_UNPIN, ACT_COUNT } act_kind;

/* What the user did in place of a step of all the rules. */
typedef struct {
    act_kind kind;
    rule_id rule;          /* that ran alone, or whose compressor was freed; NO_ID for a step */
    rewrite_choice choice; /* of that rule's rewrites */
} manual_act;

#define WHOLE_STEP ((manual_act){ACT_STEP, NO_ID, EVERY_REWRITE})

static inline bool act_is_choice(manual_act act) {
    return act.kind > ACT_APPLY || act.choice.number || act.choice.owner != NO_ID;
}

/* The part of a moment that a replay can make again. */
typedef struct {
    egraph *graph;
    analysis *facts; /* NULL in plain mode, where `chosen` is empty too */
    id_list roots, widths;
    extraction chosen;
    node_id first_new; /* nodes from this id up were added by the moment's iteration */
    /* Where the best design is not the latest, and once the moment has been the present: the picks
     * with that design in them. It may be an earlier round's, of which this graph has only parts.
     * In plain mode: the smallest terms, once they are shown. */
    extraction with_best;
    ARRAY(bool) in_best; /* by class, if the graph has only parts of it; else empty */
} graph_state;

typedef struct {
    uint32_t iteration; /* over the whole run; 0 is the input */
    phase_id phase;
    bool is_joint; /* the next phase runs with it, in the same graph */
    uint32_t round, round_iteration;
    uint32_t
        round_choices; /* those of its iterations that were single choices, which no limit counts */
    uint32_t nodes, classes;
    stop_reason stop;
    next_action next;
    uint32_t configuration_index;
    manual_act act;
    pinned_list pins; /* the user's compressors, the oldest first */

    solution seed;      /* what this round's graph was initialised with */
    solution latest;    /* this graph's extraction */
    solution best;      /* the phase's best so far */
    solution next_seed; /* for NEXT_RESTART and NEXT_PHASE */
    bool round_improved;
    uint32_t entry_gates;
    void *phase_state, *next_phase_state; /* the second, for NEXT_RESTART, may be NULL */
    id_list witnesses;                    /* terms from the phase's policy, for the best design */

    ARRAY(rule_tally) tallies; /* of this iteration, by rule id; rules loaded later have none */
    ARRAY(rule_ban) bans;
    double search_seconds, apply_seconds, rebuild_seconds;

    /* Its iteration could not be replayed, so its graph holds only its stored designs. */
    bool has_stand_in;
    const void *findings; /* of the phase's search, while the moment is being made */
    graph_state *state;   /* NULL while dropped; the present moment always has it */
} moment;

/* As users, scripts and saved files see them. */
extern const char *const stop_names[STOP_COUNT];

static inline const phase *moment_phase(const moment *at) {
    return at->is_joint ? &joint_phase : phase_at(at->phase);
}

static inline phase_id moment_last_phase(const moment *at) {
    return at->phase + at->is_joint;
}

/* The first phase that the next step can be in. */
static inline phase_id moment_coming_phase(const moment *at) {
    return at->next == NEXT_PHASE ? moment_last_phase(at) + 1 : at->phase;
}

/* Whether its phase is one of a rule's. */
static inline bool moment_runs(const moment *at, const rule *entry) {
    return entry->phases & (1U << at->phase | 1U << moment_last_phase(at));
}

static inline bool moment_is_on_bits(const moment *at) {
    return phase_at(at->phase)->level >= ON_BITS;
}

/* Whether its phase opens adder cells into gates, or comes after that. */
static inline bool moment_makes_gates(const moment *at) {
    return moment_is_on_bits(at) || at->is_joint;
}

/* Whether it began with every adder in place, so that only gates were left to work on. */
static inline bool moment_is_past_adders(const moment *at) {
    return moment_is_on_bits(at) || (at->is_joint && at->entry_gates);
}

/* The picks to show: those of the best design, and for other classes the extraction's. */
static inline const extraction *graph_state_picks(const graph_state *state) {
    return state->with_best.picks.count ? &state->with_best : &state->chosen;
}

/* The node to mark as a class's best; NO_ID if there is none. */
node_id graph_state_best_node(const graph_state *state, class_id owner);

size_t graph_state_bytes(const graph_state *state);
void graph_state_free(graph_state *state);
void moment_free(moment *past);
