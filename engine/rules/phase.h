/* What a phase is: rules, a cost model, limits, and a state of its own. Each function depends on
 * nothing but its arguments, so that a replay repeats it. flow/phases.c lists the phases. */
#pragma once

#include "engine/rules/context.h"

typedef uint32_t phase_id; /* its row in the table, which is the number that users see */

typedef struct {
    uint32_t nodes, iterations, matches; /* 0 for no limit */
} round_limits;

/* What a phase's policy sees, beyond what its rules do. */
typedef struct round_context round_context;
struct round_context {
    rule_context rules;
    uint32_t number;        /* counted from 1 in each phase */
    uint32_t iterations;    /* done since the graph was initialised */
    const solution *seed;   /* what the graph was initialised with */
    const solution *best;   /* the phase's best so far; with no words before its first extraction */
    uint32_t entry_gates;   /* of the first design of gates or cells that the phase had */
    const void *state;      /* the phase's own, which starts zeroed */
    mapped_netlist *held;   /* the cells that this graph last gave, or began with; may be NULL */
    const solution *latest; /* what this graph last gave, or else the seed */
    /* For a pre-pass that has no estimate of its own for the work that it leaves: fills in the
     * picks and delays that the next phase would give. */
    void (*estimate_as_next_phase)(const round_context *round, extraction *out);
};

/* A finished design of an earlier phase, in the exploration's store. */
typedef struct {
    word_list bits;
    id_list witnesses;
} earlier_design;

typedef ARRAY(earlier_design) earlier_list;

/* What a search may start from, beside its round's own design. */
typedef struct search_sources search_sources;
struct search_sources {
    earlier_list designs; /* phase 1's, if it had one, and then other promising ones */
    term_store *terms;    /* the exploration's, which a search may add to */
    bool has_adders;      /* the first is phase 1's */
    bool is_by_name;      /* the user applies one rule */
    /* Runs phase 1 afresh under other options and another XOR delay, for its best design or, from
     * 1 up, a rival. False if it gets stuck, or has no such rival. */
    bool (*rebuild)(const search_sources *self, const options *settings, delay xor_delay,
                    uint32_t rival, earlier_design *out);
    const delay_model *model;
    const rule_context *rules; /* with all that are enabled, of every phase */
};

void earlier_design_free(earlier_design *gone);

/* A member of a phase's state, for saving it: 32 bits that hold a number from 0 to `most`. */
typedef struct {
    size_t offset;
    int32_t most;
} state_field;

/* How likely the design that a round ends on is to map well into cells, the likeliest first. */
typedef enum { PROMISE_POLISHED, PROMISE_MILESTONE, PROMISE_DRAFT } design_promise;

struct phase_policy {
    size_t state_size;
    const state_field *state_fields; /* in the order of saved files, so only ever added to */
    uint32_t state_field_count;

    /* Optional: whether a design goes through the phase at all. */
    bool (*is_wanted)(memo *known, const design *target, const options *settings);
    /* The round's limits where the options say `auto`. The same all through a round. */
    round_limits (*limits)(const round_context *round);
    /* Optional: a search that all of the phase's rules share, run before each iteration with those
     * rules alone enabled. They propose its findings, and the extraction weighs them. NULL on
     * failure. */
    void *(*search)(const round_context *round, const search_sources *sources, failure *error);
    void (*free_findings)(void *findings);
    /* Optional: whether the phase can work under these options. */
    bool (*accepts)(memo *known, const options *settings, const delay_model *model, failure *error);
    /* Fills in an extraction, after the graph is initialised and after each iteration. It starts
     * empty. */
    void (*extract)(const round_context *round, extraction *out);
    void (*free_details)(void *details);
    /* Whether `candidate` should replace `best`. */
    bool (*better)(const round_context *round, const solution *candidate, const solution *best);
    /* Whether the round has nothing more to gain, though the graph could still grow. */
    bool (*settled)(const round_context *round);
    /* Optional: whether the phase goes on after a round. It may change `next_state`, a copy of the
     * round's, and `*seed` from the best design to `latest`, the round's last extraction. */
    bool (*another_round)(const round_context *round, bool improved, const solution *latest,
                          void *next_state, const solution **seed);
    /* Optional: appends terms that help the checker to prove the view's extraction, such as the two
     * rows that each final adder took, or a pre-pass's lemmas. Called when that design becomes the
     * best. */
    void (*witnesses)(const graph_view *view, term_store *terms, id_list *out);
    /* Optional: changes a copy of the view's picks to give another of the graph's finished designs,
     * counted from 1. False if there are not that many. */
    bool (*pick_rival)(const graph_view *view, uint32_t rank, pick *picks);
    /* Optional: of a round that had this state. */
    design_promise (*promise)(const void *state);
};

typedef enum {
    ON_PRODUCTS, /* a pre-pass: it may end with any work left, and `apply` runs its rules later too
                  */
    ON_WORDS,    /* the roots are the specification's words */
    ON_BITS,     /* the roots are single bits with no arithmetic under them */
    ON_CELLS,    /* the same, on the way into library cells; it takes no pattern rules */
} phase_level;

enum { PHASE_LIMIT = 10, GROUP_LIMIT = 4 };

typedef struct {
    const char *name, *work; /* "phase 1", "adders" */
    phase_level level;
    bool runs_users_rules; /* those that are under no [phase N] */
    const phase_policy *policy;
    const rule_group *groups[GROUP_LIMIT];
} phase;

void extraction_free(extraction *chosen);
