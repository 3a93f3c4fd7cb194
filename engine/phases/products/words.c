/* The rules that hold modulo the width of a word. */
#include "engine/phases/products/partial.h"
#include "engine/phases/products/searches.h"

/* A word that a rule is looking at. */
typedef struct {
    const rule_context *now;
    wire_builder builder;
    node_id node;
    sum_of_products whole;
    bool has_signed_factor;
} word_match;

typedef void (*word_rule)(word_match *seen);

static word_match word_read(const rule_context *now, proposals *offers, node_id node) {
    word_match seen = {.now = now, .builder = {offers, now->view.model, 0}, .node = node};
    seen.whole = sum_of_products_read(&now->view, offers, node, modulus_width(&now->view, node));
    seen.has_signed_factor = sum_of_products_find_signs(&seen.whole);
    return seen;
}

/* Visits each class that began as a `trunc`, or a `neg`. Their later forms have no products. */
static void each_word(const rule_context *now, proposals *offers, symbol label, word_rule visit) {
    id_span classes = egraph_classes(now->view.graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++) {
        if (egraph_symbol(now->view.graph, classes.items[i]) != label)
            continue;
        word_match seen = word_read(now, offers, classes.items[i]);
        visit(&seen);
        sum_of_products_free(&seen.whole);
    }
}

static void reject(const word_match *seen, const char *reason) {
    proposal_reject(seen->builder.offers, seen->node, reason);
}

static weighted_sum expand(word_match *seen, bool booth, fold_depth depth) {
    weighted_sum sum = {.width = seen->whole.addends.width};
    array_append(&sum.bits, seen->whole.addends.bits);
    weighted_collapse_runs(&sum);
    EACH(i, seen->whole.products) {
        const product *term = &seen->whole.products.items[i];
        if (booth)
            partial_booth(&sum, &seen->builder, term);
        else if (depth != FOLD_NONE && product_is_square(term))
            partial_folded_square(&sum, &seen->builder, term, depth);
        else
            partial_and_array(&sum, &seen->builder, term);
    }
    return sum;
}

static void offer(word_match *seen, bool booth, fold_depth depth) {
    weighted_sum sum = expand(seen, booth, depth);
    propose(seen->builder.offers, seen->node, weighted_draft(&sum, &seen->builder));
    array_free(&sum.bits);
}

static void offer_baugh_wooley(word_match *seen) {
    if (seen->has_signed_factor)
        offer(seen, false, FOLD_NONE);
    else if (seen->whole.products.count)
        reject(seen, "no factor is signed: none repeats its top bit up to the top of the word");
}

static void offer_booth(word_match *seen) {
    bool gains = booth_is_forced(seen->now->settings);
    EACH(i, seen->whole.products) {
        const product *term = &seen->whole.products.items[i];
        gains |= !factor_is_constant(&term->left) && !factor_is_constant(&term->right) &&
                 LESSER(term->left.bits.count, term->right.bits.count) > 2;
    }
    if (seen->whole.products.count && gains)
        offer(seen, true, FOLD_NONE);
    else if (seen->whole.products.count)
        reject(seen, "each product has a factor that is constant, or too short to save a row");
}

static void offer_folded(word_match *seen, bool is_signed) {
    bool found = false;
    EACH(i, seen->whole.products) {
        const product *term = &seen->whole.products.items[i];
        found |= product_is_square(term) && term->left.is_signed == is_signed;
    }
    for (fold_depth depth = FOLD_TRIPLES; found && depth != FOLD_NONE; depth--)
        offer(seen, false, depth);
    if (!found && seen->whole.products.count)
        reject(seen, is_signed ? "no product is the square of a signed number"
                               : "no product is the square of an unsigned number");
}

static void offer_folded_unsigned(word_match *seen) {
    offer_folded(seen, false);
}

static void offer_folded_signed(word_match *seen) {
    offer_folded(seen, true);
}

static void offer_signed_digits(word_match *seen) {
    weighted_sum sum = expand(seen, false, FOLD_TRIPLES);
    if (weighted_recode(&sum))
        propose(seen->builder.offers, seen->node, weighted_draft(&sum, &seen->builder));
    else if (seen->whole.products.count)
        reject(seen, "no bit is multiplied by a constant that has fewer signed digits than ones");
    array_free(&sum.bits);
}

static void offer_negation(word_match *seen) {
    offer(seen, booth_is_forced(seen->now->settings), FOLD_NONE);
}

static void offer_collected_constants(word_match *seen) {
    if (weighted_has_loose_constants(&seen->whole.addends))
        offer(seen, booth_is_forced(seen->now->settings), FOLD_NONE);
}

void search_baugh_wooley(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_baugh_wooley);
}

void search_booth(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_booth);
}

void search_fold_square(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_folded_unsigned);
}

void search_fold_signed_square(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_folded_signed);
}

void search_signed_digits(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_signed_digits);
}

void search_negation(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_NEGATE, offer_negation);
}

void search_collect_constants(const rule_context *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_collected_constants);
}

/* Sign extension shows only once the products are arrays, so this rule reads the picks. */
static void offer_collapsed(const rule_context *now, proposals *offers, node_id node) {
    weighted_sum sum = {.width = modulus_width(&now->view, node)};
    bit_heap heap = heap_create(sum.width);
    if (heap_add_node(&heap, &now->view, now->view.chosen->picks.items, node, 0)) {
        EACH(column, heap.columns)
            EACH(i, heap.columns.items[column])
                weighted_add(&sum, heap.columns.items[column].items[i], (weight){column, false});
        wire_builder builder = {offers, now->view.model, 0};
        if (weighted_collapse_runs(&sum))
            propose(offers, node, weighted_draft(&sum, &builder));
        else
            proposal_reject(offers, node, "no bit repeats up to the top of the truncated word");
    }
    heap_free(&heap);
    array_free(&sum.bits);
}

void search_repeated_bit(const rule_context *now, proposals *offers) {
    id_span classes = egraph_classes(now->view.graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++)
        if (egraph_symbol(now->view.graph, classes.items[i]) == OP_TRUNC)
            offer_collapsed(now, offers, classes.items[i]);
}
