/* The dynamic rules of phase 2, and what they share. Each depends on its context alone. */
#pragma once

#include "engine/phases/gates/extraction.h"
#include "engine/phases/gates/forms.h"
#include "engine/phases/gates/shallow.h"

void search_equal_functions(const rule_context *now, proposals *offers);
void search_smaller_substitutes(const rule_context *now, proposals *offers);
void search_faster_substitutes(const rule_context *now, proposals *offers);
void search_unbalanced_trees(const rule_context *now, proposals *offers);
void search_cuts(const rule_context *now, proposals *offers);
void search_and_or_paths(const rule_context *now, proposals *offers);
void search_shannon_splits(const rule_context *now, proposals *offers);
void search_davio_splits(const rule_context *now, proposals *offers);
void search_least_depth(const rule_context *now, proposals *offers);
void search_xors_of_products(const rule_context *now, proposals *offers);
void search_factored_covers(const rule_context *now, proposals *offers);

typedef enum {
    WORK_ON_DELAY,
    WORK_ON_AREA,
    WORK_ON_STYLE,
} work_kind;

/* The extraction, for a rule that does this kind of work. NULL, with the reason given to `offers`,
 * when the rule has to wait. */
const gate_extraction *gate_extraction_for(const rule_context *now, proposals *offers,
                                           work_kind kind);

extern const rule_group gate_rules;
