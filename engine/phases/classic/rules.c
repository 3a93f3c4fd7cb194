/* The rules of the classic architectures, and the options that ask for each. */
#include "engine/phases/classic/adders.h"
#include "engine/phases/classic/conversion.h"
#include "engine/phases/classic/digits.h"
#include "engine/phases/classic/left_to_right.h"
#include "engine/phases/classic/trees.h"
#include "engine/rules/context.h"

static bool wants_array(const options *settings) {
    return settings->ruleset == RULESET_RIPPLE_ARRAY;
}

static bool wants_wallace(const options *settings) {
    return settings->ruleset == RULESET_WALLACE;
}

static bool wants_dadda(const options *settings) {
    return settings->ruleset == RULESET_DADDA || settings->ruleset == RULESET_BOOTH;
}

static bool wants_4_2(const options *settings) {
    return settings->ruleset == RULESET_TREE_4_2;
}

static bool wants_left_to_right(const options *settings) {
    return settings->ruleset == RULESET_LEFT_TO_RIGHT;
}

static bool wants_ripple(const options *settings) {
    return final_adder_of(settings) == ADDER_RIPPLE;
}

static bool wants_sklansky(const options *settings) {
    return final_adder_of(settings) == ADDER_SKLANSKY;
}

static bool wants_kogge_stone(const options *settings) {
    return final_adder_of(settings) == ADDER_KOGGE_STONE;
}

static bool wants_brent_kung(const options *settings) {
    return final_adder_of(settings) == ADDER_BRENT_KUNG;
}

enum {
    ARRAYS = 1 << OP_SUM | 1 << OP_ROW | 1 << OP_TRUNC,
    CELLS = ARRAYS | 1 << OP_HA_SUM | 1 << OP_HA_CARRY | 1 << OP_FA_SUM | 1 << OP_FA_CARRY,
    GATES = 1 << OP_ROW | 1 << OP_AND | 1 << OP_OR | 1 << OP_XOR,
};

static const char adder_shape[] = "(sum two-rows...) => (row bits...)";

static const dynamic_rule rules[] = {
    {"array-row", wants_array, search_array_row, ARRAYS, CELLS,
     "(sum a b c rows...) => (sum sums carries rows...)",
     "add one more row to the running sums and carries"},
    {"wallace-stage", wants_wallace, search_wallace_stage, ARRAYS, CELLS,
     "(sum rows...) => (sum two-rows-for-each-three...)", "turn every three rows into two"},
    {"dadda-stage", wants_dadda, search_dadda_stage, ARRAYS, CELLS,
     "(row sums...) => (row lower-sums...)",
     "place the fewest adders that reach the next height of 2, 3, 4, 6, 9..."},
    {"tree-4-2-stage", wants_4_2, search_4_2_stage, ARRAYS, CELLS,
     "(sum rows...) => (sum two-rows-for-each-four...)",
     "turn every four rows into two, with two full adders a column"},
    {RULE_LEFT_TO_RIGHT_ROW, wants_left_to_right, search_left_to_right_row, ARRAYS, CELLS,
     "(sum digits running top-row rows...) => (sum more-digits running rows...)",
     "add the most significant row that is left; a digit of 0, 1 or 2 leaves at the top"},
    {RULE_CONVERT_DIGIT, wants_left_to_right, search_convert_digit, ARRAYS, CELLS | GATES,
     "(row digits... sums...) => (row bits... sums...)",
     "append the newest digit to Q and Q + 1, the high half without and with a carry from below"},
    {RULE_SELECT_HIGH_HALF, wants_left_to_right, search_select_high_half, ARRAYS, CELLS | GATES,
     "(sum digits low-half) => (row bits...)",
     "convert the last digits and add the low half, whose carry out selects Q or Q + 1"},
    {"ripple-adder", wants_ripple, search_ripple_adder, ARRAYS, CELLS, adder_shape,
     "pass the carry through one full adder a column"},
    {"sklansky-adder", wants_sklansky, search_sklansky_adder, ARRAYS, GATES, adder_shape,
     "find carries by halving: fewest levels, high fan-out"},
    {"kogge-stone-adder", wants_kogge_stone, search_kogge_stone_adder, ARRAYS, GATES, adder_shape,
     "give every column a carry tree: fewest levels, low fan-out, most gates"},
    {"brent-kung-adder", wants_brent_kung, search_brent_kung_adder, ARRAYS, GATES, adder_shape,
     "find carries up one tree and down another: few gates, twice the levels"},
};

const rule_group classic_rules = {.rules = rules, .rule_count = COUNT_OF(rules)};
