/* Matches and applies the rules that the e-graph's own matcher cannot: those with several patterns
 * on the left, or a computed number on the right. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/rules/view.h"

bool syntax_needs_joining(const rule_syntax *syntax);

/* As `pattern_search`, for the first `count` patterns of a rule's left side together. The guard is
 * not asked. */
void syntax_search(const rule_syntax *syntax, uint32_t count, const graph_view *now,
                   match_visitor visit, void *context);

/* The search of such a rule, as a dynamic rule's. */
void syntax_propose(const rule_syntax *syntax, const graph_view *now, proposals *offers);
