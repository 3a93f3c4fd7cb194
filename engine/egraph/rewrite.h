/* One iteration of equality saturation, under a back-off scheduler. */
#pragma once

#include "engine/egraph/pattern.h"
#include "engine/egraph/proposal.h"
#include "engine/egraph/provenance.h"

/* A pattern rule (`left` and `right`), or a dynamic one (`search`). */
typedef struct rewrite rewrite;
struct rewrite {
    rule_id id; /* for one graph and its copies, an id always names the same rule */
    const pattern *left, *right;
    bool both_ways;
    /* Optional. `context` is the plan's, and describes the graph as the iteration found it. */
    bool (*guard)(const rewrite *self, const void *context, const match *found);
    void (*search)(const rewrite *self, const void *context, proposals *offers);
    const void *data; /* for `guard` and `search` */
};

typedef struct {
    uint64_t matches;  /* of the left side */
    uint64_t rejected; /* matches that failed the guard */
    uint64_t no_ops;   /* applied matches that changed nothing; a limit may leave a few uncounted */
    uint64_t fired;    /* applied matches that added a node or joined two classes */
    uint64_t added;    /* nodes */
    uint64_t merges;   /* unions of two classes, not counting a new node's joining its class */
    uint64_t bans;
} rule_tally;

/* A rule with more than `match_limit << times` guard-passing matches applies none of them and sits
 * out the next `times + 1` iterations. That holds for dynamic rules too. */
typedef struct {
    uint32_t until; /* the first iteration in which it may run again */
    uint32_t times;
    uint64_t matches; /* how many had been counted when it was last banned */
} rule_ban;

/* Some of one rule's distinct rewrites. */
typedef struct {
    uint32_t number; /* as a survey counts them; 0 for any */
    class_id owner;  /* NO_ID for any */
} rewrite_choice;

#define EVERY_REWRITE ((rewrite_choice){0, NO_ID})

typedef struct {
    uint32_t iteration;   /* its number, for provenance and bans */
    uint32_t node_limit;  /* no match is applied once the graph has this many nodes; 0 for none */
    uint32_t match_limit; /* 0 switches the scheduler off, with its bans */
    size_t byte_limit; /* as `node_limit`, for `egraph_bytes`; it also bounds the stored matches */
    uint32_t threads;  /* two are used at most; never changes the result */
    const uint8_t *focus; /* by class: pattern rules match only at nonzero ones; NULL for all */
    const rewrite_choice *only; /* the rewrites to make, if not all; then there is one rule */
    cancel_flag cancel;
    const void *context;
} iteration_plan;

typedef enum {
    ITERATION_GREW,
    ITERATION_WAITED,     /* nothing changed, but rules were banned: the bans are now lifted */
    ITERATION_SATURATED,  /* nothing changed and no rule was banned */
    ITERATION_NODE_LIMIT, /* the graph reached it, even if rebuilding then took it back below */
    ITERATION_BYTE_LIMIT,
    ITERATION_CANCELLED, /* the graph is fit only to be freed */
    ITERATION_UNSOUND,   /* the analysis refused a union; the graph is fit only to be freed */
} iteration_outcome;

typedef struct {
    iteration_outcome outcome;
    double search_seconds, apply_seconds, rebuild_seconds;
    /* For ITERATION_UNSOUND: the rule, its match, and the classes that its variables were bound to
     * (the first of each rest; NO_ID if unbound), all as ids of the graph before the iteration. */
    origin culprit;
    node_id culprit_node;
    class_id culprit_bindings[PATTERN_VARIABLE_LIMIT];
} iteration_result;

/* Matches every rule against the rebuilt graph as it stands, applies the matches in rule order, and
 * rebuilds. `tallies` (added to) and `bans` are indexed by rule id. A match whose right side was in
 * its class at the start changes nothing. */
iteration_result egraph_iterate(egraph *graph, const rewrite *rules, uint32_t rule_count,
                                const iteration_plan *plan, rule_tally *tallies, rule_ban *bans);

typedef enum { SIGHTING_REJECTED, SIGHTING_EQUAL, SIGHTING_NEW } sighting_kind;

/* One match of a rule, and what applying it would come to. */
typedef struct {
    sighting_kind kind;
    /* 1, except that a run of SIGHTING_EQUAL matches in one class, of a pattern rule with no guard,
     * may be visited once, as its first. */
    uint32_t count;
    /* Of a SIGHTING_NEW among the distinct rewrites, from 1; 0 if an earlier match makes it too. */
    uint32_t number;
    node_id node;
    bool reversed;
    const match *found;      /* the bindings of a rule that has patterns, or NULL */
    const char *reason;      /* why a dynamic rule rejected it, or NULL */
    const proposals *offers; /* with `right`, a dynamic rule's right side; or NULL */
    part_id right;           /* for a pattern rule, the class of its right side, or NO_ID */
    node_id right_root;      /* of a dynamic rule's right side, where that is known; else NO_ID */
} sighting;

/* Visits the matches that `egraph_iterate` would find, bans and limits aside, until `visit` returns
 * false. Changes nothing. */
void rewrite_survey(const egraph *graph, const rewrite *rule, const iteration_plan *plan,
                    bool (*visit)(const sighting *seen, void *context), void *context);

/* How many guard-passing matches the rule may have before it is banned. */
uint64_t rewrite_match_allowance(const iteration_plan *plan, const rule_ban *ban);
