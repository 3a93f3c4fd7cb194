/* What a built-in rule sees, and how it is declared. Each folder of rules lists its own in a group.
 */
#pragma once

#include "engine/base/memo.h"
#include "engine/rules/options.h"
#include "engine/rules/view.h"

typedef struct rulebook rulebook;

/* Runs all phases on a design, which it frees, and gives one whose outputs are gates; or NULL. */
typedef design *design_optimiser(design *target, const options *settings, cancel_flag cancel);

typedef struct {
    graph_view view;
    const options *settings;
    memo *memo; /* lasts as long as the exploration */
    const rulebook *rules;
    id_span enabled;
    design_optimiser *optimise;
    const void *findings; /* of the phase's `search`, during an iteration; else NULL */
} rule_context;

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
} rule_text;

/* An iteration applies dynamic rules before pattern rules, each in the order listed. */
typedef struct {
    const dynamic_rule *rules;
    uint32_t rule_count;
    const rule_text *texts;
    uint32_t text_count;
} rule_group;
