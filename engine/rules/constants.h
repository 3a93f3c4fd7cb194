/* Which classes of a graph come to a constant, and the rule that folds them. */
#pragma once

#include "engine/rules/context.h"

#define RULE_FOLD_CONSTANTS "fold-constants"

/* The number, `true` or `false` that a class holds, or OP_COUNT. */
symbol class_literal(const egraph *graph, class_id owner);

/* By class: the literal that folding would give it, or OP_COUNT; and a node that comes to that. */
typedef struct {
    symbol literal;
    node_id node;
} folded_class;

/* The caller frees it. */
folded_class *classes_fold(const graph_view *now);

/* Appends "(+ 2 3) is 5 but has not been folded", if that is so of the class. */
bool unfolded_describe(text *out, const graph_view *now, const folded_class *folded,
                       class_id owner);

extern const dynamic_rule fold_constants_rule;
