/* The rules that turn products, negations and sign extensions into arrays of bits. */
#include "engine/phases/products/searches.h"
#include "engine/rules/context.h"

static bool booth_is_wanted(const options *settings) {
    return booth_is_forced(settings) || (settings->array == ARRAY_AUTO && in_full_only(settings));
}

/* Table I gets the same array from `and-array` and `repeated-bit`. */
static bool baugh_wooley_is_wanted(const options *settings) {
    return !booth_is_forced(settings) && settings->ruleset != RULESET_PAPER;
}

static bool folding_is_wanted(const options *settings) {
    return !booth_is_forced(settings) && in_full_only(settings);
}

static bool recoding_is_wanted(const options *settings) {
    return settings->array == ARRAY_AUTO && in_full_only(settings);
}

enum {
    WORD = 1 << OP_TRUNC,
    WORD_OF_PRODUCTS = WORD | 1 << OP_MULTIPLY,
    ROWS = 1 << OP_SUM | 1 << OP_ROW,
    INVERTED_ROWS = WORD | ROWS | 1 << OP_NOT,
    PARTIAL_PRODUCTS = INVERTED_ROWS | 1 << OP_AND,
    RECODED_PRODUCTS = PARTIAL_PRODUCTS | 1 << OP_OR | 1 << OP_XOR,
};

static const dynamic_rule rules[] = {
    {"and-array", in_every_ruleset, search_and_array, 1 << OP_MULTIPLY, ROWS | 1 << OP_AND,
     "(* (row p...) (row q...)) => (sum (row (& p q0)...) (row (& p q1)... 0) ...)",
     "long multiplication: one shifted row of ANDs for each bit of the multiplier"},
    {"repeated-bit", in_every_ruleset, search_repeated_bit, WORD | 1 << OP_ROW, INVERTED_ROWS,
     "(trunc w (row ?a ... ?a)) => (trunc w (sum (row 1 ... 1) (~ ?a)))",
     "a sign that repeats to the top of the word becomes one inverted bit and a constant"},
    {"baugh-wooley", baugh_wooley_is_wanted, search_baugh_wooley, WORD_OF_PRODUCTS,
     PARTIAL_PRODUCTS,
     "(trunc w (* (row s ... s p...) (row t ... t q...))) => (trunc w (sum rows...))",
     "a signed product without sign extension: invert the ANDs with one sign, add a constant"},
    {"booth-radix-4", booth_is_wanted, search_booth, WORD_OF_PRODUCTS, RECODED_PRODUCTS,
     "(trunc w (* (row p...) (row q...))) => (trunc w (sum multiples...))",
     "half as many rows: each is -2, -1, 0, 1 or 2 times one factor, by three bits of the other"},
    {"fold-square", folding_is_wanted, search_fold_square, WORD_OF_PRODUCTS, RECODED_PRODUCTS,
     "(trunc w (* ?x ?x)) => (trunc w (sum rows...))",
     "a square's array is symmetric: keep one half, a column up, and merge the diagonal into it"},
    {"fold-signed-square", folding_is_wanted, search_fold_signed_square, WORD_OF_PRODUCTS,
     RECODED_PRODUCTS,
     "(trunc w (* (row s ... s p...) (row s ... s p...))) => (trunc w (sum rows...))",
     "fold a signed square, with the ANDs of its sign inverted"},
    {"signed-digits", recoding_is_wanted, search_signed_digits, WORD_OF_PRODUCTS, INVERTED_ROWS,
     "(trunc w (* ?x constant)) => (trunc w (sum rows...))",
     "recode a constant with digits -1, 0 and 1, so that 7x is 8x - x"},
    {"negation", in_every_ruleset, search_negation, 1 << OP_NEGATE, INVERTED_ROWS,
     "(neg w (row a...)) => (trunc w (sum (row (~ a)...) constant))",
     "two's complement: invert every bit and add a constant"},
    {"collect-constants", in_full_only, search_collect_constants, WORD | 1 << OP_SUM, WORD | ROWS,
     "(trunc w (sum constants... ?rest...)) => (trunc w (sum constant ?rest...))",
     "add the constants of a sum into one row"},
};

const rule_group product_rules = {.rules = rules, .rule_count = COUNT_OF(rules)};
