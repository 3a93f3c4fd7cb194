/* The rules of phase 2. */
#include "engine/phases/gates/searches.h"
#include "engine/rules/context.h"

static const char cell_source[] = {
#include "engine/phases/gates/cells.rules.inc"
};

static const char boolean_source[] = {
#include "engine/phases/gates/boolean.rules.inc"
};

enum { GATES = 1 << OP_NOT | 1 << OP_AND | 1 << OP_OR | 1 << OP_XOR };

static const dynamic_rule rules[] = {
    {"merge-equal-functions", in_full_only, search_equal_functions, GATES, GATES,
     "?a => ?b if both have one truth table",
     "Joins classes that compute the same function, or each other's complement."},
    {"least-depth", in_full_only, search_least_depth, GATES, GATES,
     "BIT => a tree of the least depth on its inputs",
     "Searches all shallow circuits for an output bit of up to six inputs."},
    {"xor-of-products", in_full_only, search_xors_of_products, GATES, GATES,
     "BIT => (^ (& (f X) (g Y))...) over halves X, Y of the inputs",
     "Writes an output bit as few products of functions of half its inputs."},
    {"factored-cover", in_full_only, search_factored_covers, GATES, GATES,
     "BIT => (| (& cube (| (& cube ...) ...)) ...)",
     "Writes an output bit of up to 12 inputs with AND and OR alone."},
    {"resynthesise-cut", in_full_only, search_cuts, GATES, GATES,
     "(f ?a ... ?f) => the fastest form of f for their arrival times",
     "Rebuilds a critical gate from up to six signals below it."},
    {"balance-tree", in_full_only, search_unbalanced_trees, GATES, GATES,
     "(& ?a (& ?b (& ?c ...))) => (& (& earliest two) ...), also for | and ^",
     "Regroups a run of one gate so that the latest operand goes in last."},
    {"and-or-path", in_full_only, search_and_or_paths, GATES, GATES,
     "(| ?g (& ?p (| ?h (& ?q ?c)))) => (| (| ?g (& ?p ?h)) (& (& ?p ?q) ?c))",
     "Looks ahead along a path of ANDs and ORs, as a fast carry chain does."},
    {"shannon-split", in_full_only, search_shannon_splits, GATES, GATES,
     "(f ?x) => (| (& ?x (f 1)) (& (~ ?x) (f 0)))",
     "Computes both outcomes early and lets a late signal select one."},
    {"davio-split", in_full_only, search_davio_splits, GATES, GATES,
     "(f ?x) => (^ (f 0) (& ?x (^ (f 0) (f 1))))",
     "Computes one outcome early and lets a late signal flip it."},
    {"resubstitute-faster", in_full_only, search_faster_substitutes, GATES, GATES,
     "?a => up to two gates on earlier signals of the design",
     "Rebuilds a critical gate from signals that are there sooner."},
    {"resubstitute-smaller", in_full_only, search_smaller_substitutes, GATES, GATES,
     "?a => up to three gates on other signals of the design",
     "Rebuilds a gate from signals that are there anyway, to free those it needed alone."},
};

static const rule_text texts[] = {
    {"cells.rules", cell_source, in_every_ruleset, NULL},
    {"boolean.rules", boolean_source, in_paper_and_full, NULL},
};

const rule_group gate_rules = {rules, COUNT_OF(rules), texts, COUNT_OF(texts), NULL};
