/* A small language without meaning, for tests of the e-graph core: terms and rules from text or at
 * random, and a matcher that works by brute force. */
#pragma once

#include "engine/egraph/rewrite.h"

/* Operators are written by their letter; any other letter is a leaf. */
enum {
    TOY_LEAF,
    TOY_F, /* one child */
    TOY_G, /* two */
    TOY_H, /* two, perhaps in any order */
    TOY_L, /* any number */
    TOY_S, /* any number, perhaps in any order */
    TOY_OPERATORS,
    TOY_COMMUTATIVE = 1 << TOY_H | 1 << TOY_S,
    TOY_RULE_LIMIT = 8,
    TOY_RUN_LIMIT = 40,
};

/* "(g ?0 (l *1 a))": a variable is ? and its number, a rest * and its number. */
pattern toy_pattern(const char *source);
/* Adds a term written as a pattern, and rebuilds. */
class_id toy_add(egraph *graph, const char *source);
/* The class of such a term, or NO_ID. */
class_id toy_find(const egraph *graph, const char *source);

/* Rules with their tallies and bans. A zeroed set is empty; it must not move afterwards. */
typedef struct {
    pattern sides[TOY_RULE_LIMIT][2];
    rewrite rules[TOY_RULE_LIMIT];
    rule_tally tallies[TOY_RULE_LIMIT];
    rule_ban bans[TOY_RULE_LIMIT];
    uint32_t count;
} toy_rules;

rewrite *toy_rule(toy_rules *set, const char *left, const char *right);
/* Runs an iteration with fresh tallies, and checks the invariants of a graph that is still fit. */
iteration_result toy_iterate(egraph *graph, toy_rules *set, iteration_plan plan);
void toy_rules_free(toy_rules *set);

egraph_settings toy_random_settings(uint64_t *seed);
/* A rebuilt graph of about `size` nodes, with unions and so with cycles. */
egraph *toy_random_graph(uint64_t *seed, egraph_settings settings, uint32_t size);
pattern toy_random_pattern(uint64_t *seed);
void toy_random_rules(uint64_t *seed, toy_rules *set);

typedef struct {
    node_id node;
    uint32_t bound; /* a bit for each variable and rest */
    uint32_t lengths[8];
    class_id classes[8][TOY_RUN_LIMIT];
} toy_match;

typedef ARRAY(toy_match) toy_matches;

/* Every distinct match, in the order of `toy_match_order`. Variables are numbered below 8. */
toy_matches toy_search(const pattern *shape, const egraph *graph);
int toy_match_order(const void *left, const void *right);

/* Fails the test unless the graphs have the same ids, classes, live nodes and origins. */
void toy_assert_same(const egraph *left, const egraph *right);
