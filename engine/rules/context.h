/* What a built-in rule sees, and how it is declared. Each folder of rules lists its own in a group.
 */
#pragma once

#include "engine/base/memo.h"
#include "engine/egraph/provenance.h"
#include "engine/logic/cells/cell.h"
#include "engine/logic/terms/lemma.h"
#include "engine/rules/options.h"
#include "engine/rules/view.h"

typedef struct rulebook rulebook;

typedef struct rule_context rule_context;

/* Runs all phases on a design, which it frees, under the context's rules but for any that name an
 * input bit. NULL unless it comes down to gates. */
typedef derivation *design_optimiser(const rule_context *now, design *target,
                                     const options *settings);

/* A compressor that the user has put on some bits of an array. */
typedef struct {
    rule_id compressor;
    uint32_t column;             /* NO_ID for the lowest that has those bits */
    term_id inputs[CELL_INPUTS]; /* in the design's store */
    uint32_t round;              /* whose extraction it binds; later ones begin with it in place */
    /* The depth that the phase would end on with it and the earlier ones, and with none of them. */
    uint32_t reachable, unaided;
} pinned_cell;

typedef ARRAY(pinned_cell) pinned_list;

struct rule_context {
    graph_view view;
    const options *settings;
    memo *memo; /* lasts as long as the exploration */
    const rulebook *rules;
    id_span enabled;
    design_optimiser *optimise;
    id_span
        lemmas; /* of the parts that the pre-pass has optimised apart; see logic/terms/lemma.h */
    const void *findings; /* of the phase's `search`, during an iteration; else NULL */
    bool is_by_name;      /* the user applies this one rule */
    const pinned_list *pins;
    const pinned_cell *placing; /* what this iteration is to place, or NULL */
    rule_id searching;          /* the dynamic rule that is being run */
};

/* Whether the rule of that name runs in its phase, so that a plan may count on it. */
bool context_runs_rule(const rule_context *now, const char *name);

/* Whether a rule runs under these options, unless the user enables or disables it. */
typedef bool (*rule_condition)(const options *settings);

bool in_every_ruleset(const options *settings);
bool in_paper_and_full(const options *settings);
bool in_full_only(const options *settings);

typedef struct {
    const char *name;
    rule_condition wanted;
    void (*search)(const rule_context *now, proposals *offers);
    uint32_t matches, produces; /* operators, as masks of `1 << OP_...` */
    const char *shape;   /* a sketch in the rule language: "(sum rows...) => (row sums...)" */
    const char *summary; /* one line, for a student */
} dynamic_rule;

/* Pattern rules, as an embedded file: `static const char source[] = {` #include "PATH.rules.inc"
 * `};`. The comment line above a rule is its summary. */
typedef struct {
    const char *file;
    const char *source;
    rule_condition wanted;
    const char *placed_by; /* the rule that places its compressors; NULL if each places itself */
} rule_text;

/* An iteration applies dynamic rules before pattern rules, each in the order listed. */
typedef struct {
    const dynamic_rule *rules;
    uint32_t rule_count;
    const rule_text *texts;
    uint32_t text_count;
    const dynamic_rule *compressor; /* how any compressor runs; NULL in all groups but one */
} rule_group;
