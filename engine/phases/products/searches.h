/* The searches behind the rules of this folder; rules.c names and describes each. */
#pragma once

#include "engine/rules/context.h"

static inline bool booth_is_forced(const options *settings) {
    return settings->array == ARRAY_BOOTH ||
           (settings->array == ARRAY_AUTO && settings->ruleset == RULESET_BOOTH);
}

/* Exact, and so matched at the product itself. */
void search_and_array(const rule_context *now, proposals *offers);

/* These hold modulo 2^w, so they match at a word and rewrite its whole sum. */
void search_repeated_bit(const rule_context *now, proposals *offers);
void search_baugh_wooley(const rule_context *now, proposals *offers);
void search_booth(const rule_context *now, proposals *offers);
void search_fold_square(const rule_context *now, proposals *offers);
void search_fold_signed_square(const rule_context *now, proposals *offers);
void search_signed_digits(const rule_context *now, proposals *offers);
void search_negation(const rule_context *now, proposals *offers);
void search_collect_constants(const rule_context *now, proposals *offers);

extern const rule_group product_rules;
