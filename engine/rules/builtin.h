/* How built-in rules are declared. Each folder of rules lists its own in a group. */
#ifndef ENGINE_RULES_BUILTIN_H
#define ENGINE_RULES_BUILTIN_H

#include "engine/rules/scene.h"

/* Whether a rule runs under these options, unless the user enables or disables it. */
typedef bool (*rule_condition)(const options *settings);

bool in_every_ruleset(const options *settings);
bool in_paper_and_full(const options *settings);
bool in_full_only(const options *settings);

typedef struct {
    const char *name;
    phase_id phase;
    rule_condition wanted;
    void (*search)(const scene *now, proposals *offers);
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

extern const rule_group divide_rules;  /* engine/divide */
extern const rule_group product_rules; /* engine/products: from `*` to an array of bits */
extern const rule_group array_rules;   /* engine/arrays: from an array to one row */
extern const rule_group classic_rules; /* engine/classic */
extern const rule_group gate_rules;    /* engine/gates */

#endif
