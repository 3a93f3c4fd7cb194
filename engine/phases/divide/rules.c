/* The rules of the pre-pass, and those on products in full. */
#include "engine/formats/named.h"
#include "engine/phases/divide/apart.h"
#include "engine/phases/divide/divide.h"

#include <stdio.h>

/* The paper optimises up to 6 bits whole, and divides its 8-bit squarer. */
enum { PAPER_THRESHOLD = 7, LEAST_DIVISIBLE = 2, WIDEST_BLOCK = 6 };

static uint32_t divide_threshold(const options *settings) {
    if (settings->divide_width == OPTION_AUTO && settings->ruleset == RULESET_PAPER)
        return PAPER_THRESHOLD;
    return settings->divide_width < 0 ? UINT32_MAX : (uint32_t)settings->divide_width;
}

/* A sign-extended or constant operand has better rules than this one. */
static bool all_differ(id_span bits) {
    EACH(i, bits)
        for (uint32_t j = 0; j < i; j++)
            if (bits.items[i] == bits.items[j])
                return false;
    return true;
}

static bool is_wide_operand(const term_store *terms, term_id operand, uint32_t threshold) {
    id_span bits = term_children(terms, operand);
    return term_symbol(terms, operand) == OP_ROW && bits.count >= threshold && all_differ(bits);
}

bool divide_is_wanted(const design *target, const options *settings) {
    const term_store *terms = &target->terms;
    uint32_t threshold = divide_threshold(settings);
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, &target->outputs);
    bool wanted = false;
    EACH(at, cone.order) {
        id_span operands = term_children(terms, cone.order.items[at]);
        wanted = wanted || (term_symbol(terms, cone.order.items[at]) == OP_MULTIPLY &&
                            is_wide_operand(terms, operands.items[0], threshold) &&
                            is_wide_operand(terms, operands.items[1], threshold));
    }
    term_cone_free(&cone);
    return wanted;
}

/* The class's bits, most significant first, or none if it is not a row of different bits. */
static id_span operand_bits(const rule_context *now, class_id operand) {
    id_span nodes = egraph_class_nodes(now->view.graph, operand);
    EACH(i, nodes) {
        id_span bits = egraph_children(now->view.graph, nodes.items[i]);
        bool fits = egraph_symbol(now->view.graph, nodes.items[i]) == OP_ROW && all_differ(bits);
        EACH(j, bits)
            fits = fits && analysis_is_bit(now->view.facts, bits.items[j]);
        if (fits)
            return bits;
    }
    return EMPTY_SPAN;
}

typedef struct {
    node_id node;
    id_span left, right;
} product;

static void each_product(const rule_context *now, proposals *offers,
                         void (*visit)(const rule_context *now, product found, proposals *offers)) {
    id_span classes = egraph_classes(now->view.graph);
    EACH(i, classes) {
        id_span nodes = egraph_class_nodes(now->view.graph, classes.items[i]);
        EACH(j, nodes) {
            if (egraph_symbol(now->view.graph, nodes.items[j]) != OP_MULTIPLY ||
                proposals_closed(offers))
                continue;
            id_span operands = egraph_children(now->view.graph, nodes.items[j]);
            product found = {nodes.items[j], operand_bits(now, operands.items[0]),
                             operand_bits(now, operands.items[1])};
            if (found.left.count && found.right.count)
                visit(now, found, offers);
            else
                proposal_reject(offers, found.node, "an operand is not a row of different bits");
        }
    }
}

static part_id draft_half(proposals *offers, id_span bits, bool upper) {
    uint32_t upper_count = bits.count - bits.count / 2;
    return proposal_draft(offers, OP_ROW,
                          upper ? (id_span){bits.items, upper_count}
                                : (id_span){bits.items + upper_count, bits.count / 2});
}

static void divide(const rule_context *now, product found, proposals *offers) {
    /* Outside the pre-pass the rule runs only when it is asked for by name. */
    uint32_t threshold = now->view.chosen && now->view.chosen->maker == &divide_policy
                             ? divide_threshold(now->settings)
                             : LEAST_DIVISIBLE;
    if (LESSER(found.left.count, found.right.count) < threshold) {
        proposal_reject(offers, found.node, "an operand is narrower than divide-width");
        return;
    }
    part_id quarters[4];
    for (uint32_t i = 0; i < COUNT_OF(quarters); i++) {
        bool left_upper = i & 1, right_upper = i & 2;
        part_id left = draft_half(offers, found.left, left_upper);
        part_id right = draft_half(offers, found.right, right_upper);
        uint32_t shift =
            left_upper * (found.left.count / 2) + right_upper * (found.right.count / 2);
        quarters[i] = proposal_draft(offers, OP_MULTIPLY, SPAN(left, right));
        if (shift)
            quarters[i] =
                proposal_draft(offers, OP_SHIFT, SPAN(quarters[i], draft_constant(offers, shift)));
    }
    propose(offers, found.node,
            proposal_draft(offers, OP_SUM, (id_span){quarters, COUNT_OF(quarters)}));
}

static part_id draft_block(proposals *offers, const derivation *block, product found) {
    const word_list *bits = derivation_result(block);
    term_cone cone = {0};
    term_cone_add_words(&cone, &block->shape->terms, bits);
    id_list inputs = {0}, operands = {0};
    for (uint32_t bit = found.left.count; bit-- > 0;)
        array_push(&inputs, found.left.items[bit]);
    for (uint32_t bit = found.right.count; bit-- > 0;)
        array_push(&inputs, found.right.items[bit]);
    part_id *parts = draft_cone(offers, &block->shape->terms, &cone, inputs.items);
    for (uint32_t bit = bits->count; bit-- > 0;)
        array_push(&operands, parts[term_cone_position(&cone, bits->items[bit].term)]);
    part_id row = proposal_draft(offers, OP_ROW, SPAN_OF(operands));
    array_free(&inputs, &operands);
    free(parts);
    term_cone_free(&cone);
    return row;
}

/* A small multiplier or, with no right operand, squarer: optimised once, by an exploration of its
 * own. Its outputs are gates over the left operand's bits and then the right's. NULL if the search
 * was cancelled or did not reach gates. */
static const derivation *block_of(const rule_context *now, uint32_t left_width,
                                  uint32_t right_width) {
    char name[32];
    snprintf(name, sizeof name, right_width ? "umul%ux%u" : "usqr%u", left_width, right_width);
    options settings = options_default(false);
    settings.ruleset = now->settings->ruleset;
    settings.divide_width = OPTION_NONE;
    failure ignored;
    design *target = design_from_name(name, &ignored);
    /* Above any shape of a part. */
    uint64_t identity = (uint64_t)left_width << 40 | (uint64_t)right_width << 32;
    return target ? derive_once(now, identity, target, &settings) : NULL;
}

static void reuse(const rule_context *now, product found, proposals *offers) {
    uint32_t wider = GREATER(found.left.count, found.right.count);
    if (wider > WIDEST_BLOCK || wider >= divide_threshold(now->settings)) {
        proposal_reject(offers, found.node, "the product is too wide for a block");
        return;
    }
    bool is_square = arrays_equal(&found.left, &found.right);
    if (found.left.count < found.right.count)
        found = (product){found.node, found.right, found.left};
    const derivation *gates = block_of(now, found.left.count, is_square ? 0 : found.right.count);
    if (gates)
        propose(offers, found.node, draft_block(offers, gates, found));
    else
        proposal_reject(offers, found.node,
                        "the enabled rules do not bring its block down to gates");
}

static void search_divide(const rule_context *now, proposals *offers) {
    if (now->is_by_name || !prepass_does(now, JOB_APART))
        each_product(now, offers, divide);
}

static void search_reuse(const rule_context *now, proposals *offers) {
    /* A pre-pass with another job leaves the products whole. */
    if (now->is_by_name || prepass_does(now, JOB_DIVIDE))
        each_product(now, offers, reuse);
}

enum { GATES = 1 << OP_AND | 1 << OP_OR | 1 << OP_XOR };

static const dynamic_rule rules[] = {
    {"divide-and-conquer", in_every_ruleset, search_divide, 1 << OP_MULTIPLY,
     1 << OP_SUM | 1 << OP_SHIFT | 1 << OP_MULTIPLY | 1 << OP_ROW,
     "(* a b) => (sum (<< (* aH bH) n) (<< (* aH bL) n/2) (<< (* aL bH) n/2) (* aL bL))",
     "split a wide product into four of half the width"},
    {"reuse-block", in_every_ruleset, search_reuse, 1 << OP_MULTIPLY,
     1 << OP_ROW | 1 << OP_AND | 1 << OP_OR | 1 << OP_XOR | 1 << OP_NOT,
     "(* a b) => (row gates...)",
     "give a small product the gates that both phases find for its shape"},
    {"recognise-half-adder", in_full_only, search_half_adders, GATES,
     1 << OP_HA_SUM | 1 << OP_HA_CARRY, "gates on a b => (ha-s a b), (ha-c a b)",
     "see a half adder in gates that have its functions"},
    {"recognise-full-adder", in_full_only, search_full_adders, GATES,
     1 << OP_FA_SUM | 1 << OP_FA_CARRY, "gates on a b c => (fa-s a b c), (fa-c a b c)",
     "see a full adder in gates that have its functions"},
    {"lift-adders", in_full_only, search_sums, GATES,
     1 << OP_PICK | 1 << OP_TRUNC | 1 << OP_ROW | 1 << OP_SUM,
     "an output of adders => (pick i (trunc w (row sums...)))",
     "write the outputs of a tree of adders as the sum that it takes"},
    {RULE_OPTIMISE_SUM, in_every_ruleset, search_sums_apart, 1 << OP_TRUNC | 1 << OP_PICK,
     1 << OP_ROW | GATES | 1 << OP_NOT, "(trunc w (sum ...)) => (row gates...)",
     "in a large design, give a sum the gates that both phases find for its shape and times"},
    {RULE_OPTIMISE_CONTROL, in_every_ruleset, search_control_apart, GATES, GATES | 1 << OP_NOT,
     "?gate => other gates, if none is later and they are no more",
     "in a large design, give the logic round the sums the gates that phase 2 finds for it"},
};

const rule_group divide_rules = {.rules = rules, .rule_count = COUNT_OF(rules)};
