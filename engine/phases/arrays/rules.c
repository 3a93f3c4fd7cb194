/* The list of phase 1's rules, and those that only tidy up. */
#include "engine/phases/arrays/site.h"
#include "engine/phases/arrays/stages.h"
#include "engine/phases/arrays/table.h"
#include "engine/phases/arrays/timed.h"
#include "engine/rules/context.h"

static void offer_loose_rows(const rule_context *now, proposals *offers, bool truncated) {
    const site_list *rows = &array_details_of(&now->view)->loose_rows;
    EACH(i, *rows)
        if ((egraph_symbol(now->view.graph, rows->items[i].node) == OP_TRUNC) == truncated)
            site_propose(&rows->items[i], &rows->items[i].heap, offers);
}

static void search_drop_high_bits(const rule_context *now, proposals *offers) {
    offer_loose_rows(now, offers, true);
}

static void search_merge_rows(const rule_context *now, proposals *offers) {
    offer_loose_rows(now, offers, false);
}

static void offer_picked_bit(const rule_context *now, node_id node, proposals *offers) {
    id_span operands = egraph_children(now->view.graph, node);
    const pick *whole = &now->view.chosen->picks.items[operands.items[1]];
    if (whole->unfinished) {
        proposal_reject(offers, node, "the word is not a row of bits yet");
        return;
    }
    uint32_t place = (uint32_t)analysis_constant(now->view.facts, operands.items[0]);
    id_span bits = egraph_symbol(now->view.graph, whole->node) == OP_ROW
                       ? egraph_children(now->view.graph, whole->node)
                       : (id_span){&operands.items[1], 1};
    propose(offers, node,
            place < bits.count ? bits.items[bits.count - 1 - place] : draft_constant(offers, 0));
}

/* Only while the `pick` is its class's best, so that all bits come from the same adder. */
static void search_pick_bit(const rule_context *now, proposals *offers) {
    id_span classes = egraph_classes(now->view.graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++) {
        node_id node = now->view.chosen->picks.items[classes.items[i]].node;
        if (egraph_symbol(now->view.graph, node) == OP_PICK)
            offer_picked_bit(now, node, offers);
    }
}

/* A 4:2 compressor's carry waits for XORs, and trees of them map slower than trees of adders. */
static bool wants_4_2(const options *settings) {
    return in_full_only(settings) &&
           (!(*settings->liberty || settings->map) || settings->delay_target != OPTION_NONE);
}

static bool wants_fitted_adder(const options *settings) {
    return in_full_only(settings) && settings->adder == ADDER_AUTO;
}

enum {
    ROW = 1 << OP_ROW,
    ARRAYS = ROW | 1 << OP_SUM | 1 << OP_ADD | 1 << OP_TRUNC,
    STAGES = ROW | 1 << OP_SUM | 1 << OP_TRUNC,
    HALF_ADDERS = 1 << OP_HA_SUM | 1 << OP_HA_CARRY,
    FULL_ADDERS = 1 << OP_FA_SUM | 1 << OP_FA_CARRY,
    GATES = 1 << OP_NOT | 1 << OP_AND | 1 << OP_OR | 1 << OP_XOR,
};

static const char stage_shape[] = "(row sums...) => (row lower-sums...)";
static const char adder_shape[] = "(row sums-of-two...) => (row bits...)";

static const dynamic_rule rules[] = {
    {"pick-bit", in_every_ruleset, search_pick_bit, 1 << OP_PICK | ROW, 0,
     "(pick i (row ... bit-i ...)) => bit-i", "read one bit of a word that has become a row"},
    {"drop-high-bits", in_every_ruleset, search_drop_high_bits, 1 << OP_TRUNC | ROW, ROW,
     "(trunc w (row high... low-w-bits...)) => (row low-w-bits...)",
     "once the low columns are single bits, truncation drops the others"},
    {"merge-rows", in_every_ruleset, search_merge_rows, ARRAYS | 1 << OP_SHIFT, ROW,
     "(sum (row ?a 0) (row ?b)) => (row ?a ?b)", "rows that do not overlap are one row"},
    {"other-trees", in_full_only, search_other_trees, ARRAYS,
     STAGES | HALF_ADDERS | FULL_ADDERS | GATES, "(sum rows...) => (row sums-of-two...)",
     "add the planner's next best trees whole, for extraction to choose among"},
    {RULE_COMPRESS_EARLIEST, in_full_only, search_stages, ARRAYS,
     STAGES | HALF_ADDERS | FULL_ADDERS, stage_shape,
     "place a stage of full and half adders on the bits that arrive first"},
    {RULE_COMPRESS_4_2, wants_4_2, search_stages, ARRAYS, STAGES | GATES | 1 << OP_FA_CARRY,
     stage_shape, "place a stage of 4:2 compressors, each a level faster than two full adders"},
    {RULE_PREFIX_ADDER, wants_fitted_adder, search_prefix_adder, ARRAYS, ROW | HALF_ADDERS | GATES,
     adder_shape, "add two rows with a prefix network that is fitted to when their bits arrive"},
    {RULE_SELECT_ADDER, wants_fitted_adder, search_select_adder, ARRAYS, ROW | HALF_ADDERS | GATES,
     adder_shape, "as a prefix adder, but a late carry corrects sums that were made without it"},
    {RULE_LING_ADDER, wants_fitted_adder, search_ling_adder, ARRAYS, ROW | HALF_ADDERS | GATES,
     adder_shape, "as a carry-select adder, with Ling's pseudo-carries, which are a gate faster"},
    {RULE_JACKSON_ADDER, wants_fitted_adder, search_jackson_adder, ARRAYS,
     ROW | HALF_ADDERS | GATES, adder_shape,
     "as a Ling adder, with up to three positions factored out of a carry instead of one"},
    {"sum-of-rows", in_paper_and_full, search_sum_of_rows, ARRAYS, STAGES,
     "(sum (row a1 a0) (row b1 b0)) => (row (sum a1 b1) (sum a0 b0))",
     "add rows column by column: a sum of rows is a row of sums"},
    {"sum-of-bits", in_paper_and_full, search_sum_of_bits, 1 << OP_SUM, 1 << OP_ADD | 1 << OP_SUM,
     "(sum a b c rest...) => (+ (+ (+ a b) c) (sum rest...))",
     "write a column as a chain of additions, its earliest bits first"},
    {"row-add", in_paper_and_full, search_row_add, 1 << OP_ADD | ROW, 1 << OP_ADD | ROW,
     "(+ a (row high... b0)) => (row high... (+ a b0))",
     "adding to a row adds to its lowest column"},
    {"row-of-rows", in_paper_and_full, search_row_of_rows, ROW, STAGES,
     "(row x (row high... b0)) => (row (sum x (row high...)) b0)",
     "a nested row keeps its low bit in place and adds the rest one column up"},
};

static const char table_source[] = {
#include "engine/phases/arrays/table.rules.inc"
};

static const char tidy_source[] = {
#include "engine/phases/arrays/tidy.rules.inc"
};

static const char adders_source[] = {
#include "engine/phases/arrays/adders.rules.inc"
};

static const char compressors_source[] = {
#include "engine/phases/arrays/compressors.rules.inc"
};

static const char counter_source[] = {
#include "engine/phases/arrays/counter.rules.inc"
};

static const rule_text texts[] = {
    {"engine/phases/arrays/table.rules", table_source, in_paper_and_full, NULL},
    {"engine/phases/arrays/tidy.rules", tidy_source, in_every_ruleset, NULL},
    {"engine/phases/arrays/adders.rules", adders_source, in_every_ruleset, RULE_COMPRESS_EARLIEST},
    {"engine/phases/arrays/compressors.rules", compressors_source, in_every_ruleset,
     RULE_COMPRESS_4_2},
    {"engine/phases/arrays/counter.rules", counter_source, in_full_only, NULL},
};

static const dynamic_rule any_compressor = {
    .search = search_stages, .matches = ARRAYS, .produces = STAGES};

const rule_group array_rules = {rules, COUNT_OF(rules), texts, COUNT_OF(texts), &any_compressor};
