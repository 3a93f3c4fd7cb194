/* The rules that turn products, negations and sign extensions into arrays of bits. */
#include "engine/products/partial.h"
#include "engine/rules/builtin.h"

static bool booth_is_forced(const options *settings) {
    return settings->array == ARRAY_BOOTH ||
           (settings->array == ARRAY_AUTO && settings->ruleset == RULESET_BOOTH);
}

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

/* A word that a rule is looking at. */
typedef struct {
    const scene *now;
    drafter pen;
    node_id node;
    sum_of_products whole;
    bool has_signed_factor;
} word_match;

typedef void (*word_rule)(word_match *seen);

static int32_t modulus_width(const scene *now, node_id node) {
    class_id amount = egraph_find(now->graph, egraph_children(now->graph, node).items[0]);
    return analysis_constant(now->facts, amount);
}

static word_match word_read(const scene *now, proposals *offers, node_id node) {
    word_match seen = {.now = now, .pen = {offers, now->model, 0}, .node = node};
    uint32_t width = (uint32_t)GREATER(modulus_width(now, node), 0);
    seen.whole = sum_of_products_read(now, offers, node, width);
    seen.has_signed_factor = sum_of_products_find_signs(&seen.whole);
    return seen;
}

/* Visits each class that began as a `trunc`, or a `neg`. Their later forms have no products. */
static void each_word(const scene *now, proposals *offers, symbol label, word_rule visit) {
    id_span classes = egraph_classes(now->graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++) {
        if (egraph_symbol(now->graph, classes.items[i]) != label)
            continue;
        word_match seen = word_read(now, offers, classes.items[i]);
        visit(&seen);
        sum_of_products_free(&seen.whole);
    }
}

static void reject(const word_match *seen, const char *reason) {
    proposal_reject(seen->pen.offers, seen->node, reason);
}

static weighted_sum expand(word_match *seen, bool booth, fold_depth depth) {
    weighted_sum sum = {.width = seen->whole.addends.width};
    array_append(&sum.bits, seen->whole.addends.bits);
    weighted_collapse_runs(&sum);
    EACH(i, seen->whole.products) {
        const product *term = &seen->whole.products.items[i];
        if (booth)
            partial_booth(&sum, &seen->pen, term);
        else if (depth != FOLD_NONE && product_is_square(term))
            partial_folded_square(&sum, &seen->pen, term, depth);
        else
            partial_and_array(&sum, &seen->pen, term);
    }
    return sum;
}

static void offer(word_match *seen, bool booth, fold_depth depth) {
    weighted_sum sum = expand(seen, booth, depth);
    propose(seen->pen.offers, seen->node, weighted_draft(&sum, &seen->pen));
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
        propose(seen->pen.offers, seen->node, weighted_draft(&sum, &seen->pen));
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

static void search_baugh_wooley(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_baugh_wooley);
}

static void search_booth(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_booth);
}

static void search_fold_square(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_folded_unsigned);
}

static void search_fold_signed_square(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_folded_signed);
}

static void search_signed_digits(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_signed_digits);
}

static void search_negation(const scene *now, proposals *offers) {
    each_word(now, offers, OP_NEGATE, offer_negation);
}

static void search_collect_constants(const scene *now, proposals *offers) {
    each_word(now, offers, OP_TRUNC, offer_collected_constants);
}

/* Sign extension shows only once the products are arrays, so this rule reads the picks. */
static void offer_collapsed(const scene *now, proposals *offers, node_id node) {
    weighted_sum sum = {.width = (uint32_t)GREATER(modulus_width(now, node), 0)};
    bit_heap heap = heap_create(sum.width);
    if (heap_add_node(&heap, now, now->chosen->picks.items, node, 0)) {
        EACH(column, heap.columns)
            EACH(i, heap.columns.items[column])
                weighted_add(&sum, heap.columns.items[column].items[i], (weight){column, false});
        drafter pen = {offers, now->model, 0};
        if (weighted_collapse_runs(&sum))
            propose(offers, node, weighted_draft(&sum, &pen));
        else
            proposal_reject(offers, node, "no bit repeats up to the top of the truncated word");
    }
    heap_free(&heap);
    array_free(&sum.bits);
}

static void search_repeated_bit(const scene *now, proposals *offers) {
    id_span classes = egraph_classes(now->graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++)
        if (egraph_symbol(now->graph, classes.items[i]) == OP_TRUNC)
            offer_collapsed(now, offers, classes.items[i]);
}

static part_id draft_and_row(drafter *pen, const factor *multiplicand, wire bit, uint32_t shift) {
    id_list row = {0};
    for (uint32_t i = multiplicand->bits.count; i-- > 0;)
        array_push(&row,
                   wire_part(pen->offers, partial_and(pen, multiplicand->bits.items[i], bit)));
    while (shift--)
        array_push(&row, draft_constant(pen->offers, 0));
    part_id whole = proposal_draft(pen->offers, OP_ROW, SPAN_OF(row));
    array_free(&row);
    return whole;
}

static part_id draft_and_array(drafter *pen, const product *term) {
    bool swap = factor_is_constant(&term->left);
    const factor *multiplicand = swap ? &term->right : &term->left;
    const factor *multiplier = swap ? &term->left : &term->right;
    id_list rows = {0};
    EACH(j, multiplier->bits)
        if (multiplicand->bits.count && !wire_is_zero(multiplier->bits.items[j]))
            array_push(&rows, draft_and_row(pen, multiplicand, multiplier->bits.items[j], j));
    part_id whole = rows.count > 1    ? proposal_draft(pen->offers, OP_SUM, SPAN_OF(rows))
                    : rows.count == 1 ? rows.items[0]
                                      : draft_constant(pen->offers, 0);
    array_free(&rows);
    return whole;
}

/* The products that Booth recoding can reach: those in the sum of some word. */
static id_list products_in_words(const scene *now, proposals *offers) {
    id_list found = {0};
    id_span classes = egraph_classes(now->graph);
    EACH(i, classes) {
        if (egraph_symbol(now->graph, classes.items[i]) != OP_TRUNC)
            continue;
        word_match seen = word_read(now, offers, classes.items[i]);
        EACH(j, seen.whole.products)
            array_push(&found, seen.whole.products.items[j].node);
        sum_of_products_free(&seen.whole);
    }
    array_sort(&found, id_order);
    return found;
}

static void offer_and_array(const scene *now, proposals *offers, node_id node) {
    drafter pen = {offers, now->model, 0};
    sum_of_products exact = sum_of_products_read(now, offers, node, WIDTH_LIMIT);
    propose(offers, node, draft_and_array(&pen, &exact.products.items[0]));
    sum_of_products_free(&exact);
}

static void search_and_array(const scene *now, proposals *offers) {
    id_list recoded =
        booth_is_forced(now->settings) ? products_in_words(now, offers) : (id_list){0};
    id_span classes = egraph_classes(now->graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++) {
        id_span nodes = egraph_class_nodes(now->graph, classes.items[i]);
        EACH(j, nodes) {
            node_id node = nodes.items[j];
            if (egraph_symbol(now->graph, node) != OP_MULTIPLY)
                continue;
            if (recoded.count &&
                bsearch(&node, recoded.items, recoded.count, sizeof node, id_order))
                proposal_reject(offers, node, "the options ask for a Booth array");
            else
                offer_and_array(now, offers, node);
        }
    }
    array_free(&recoded);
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
    {"and-array", PHASE_ARRAYS, in_every_ruleset, search_and_array, 1 << OP_MULTIPLY,
     ROWS | 1 << OP_AND,
     "(* (row p...) (row q...)) => (sum (row (& p q0)...) (row (& p q1)... 0) ...)",
     "long multiplication: one shifted row of ANDs for each bit of the multiplier"},
    {"repeated-bit", PHASE_ARRAYS, in_every_ruleset, search_repeated_bit, WORD | 1 << OP_ROW,
     INVERTED_ROWS, "(trunc w (row ?a ... ?a)) => (trunc w (sum (row 1 ... 1) (~ ?a)))",
     "a sign that repeats to the top of the word becomes one inverted bit and a constant"},
    {"baugh-wooley", PHASE_ARRAYS, baugh_wooley_is_wanted, search_baugh_wooley, WORD_OF_PRODUCTS,
     PARTIAL_PRODUCTS,
     "(trunc w (* (row s ... s p...) (row t ... t q...))) => (trunc w (sum rows...))",
     "a signed product without sign extension: invert the ANDs with one sign, add a constant"},
    {"booth-radix-4", PHASE_ARRAYS, booth_is_wanted, search_booth, WORD_OF_PRODUCTS,
     RECODED_PRODUCTS, "(trunc w (* (row p...) (row q...))) => (trunc w (sum multiples...))",
     "half as many rows: each is -2, -1, 0, 1 or 2 times one factor, by three bits of the other"},
    {"fold-square", PHASE_ARRAYS, folding_is_wanted, search_fold_square, WORD_OF_PRODUCTS,
     RECODED_PRODUCTS, "(trunc w (* ?x ?x)) => (trunc w (sum rows...))",
     "a square's array is symmetric: keep one half, a column up, and merge the diagonal into it"},
    {"fold-signed-square", PHASE_ARRAYS, folding_is_wanted, search_fold_signed_square,
     WORD_OF_PRODUCTS, RECODED_PRODUCTS,
     "(trunc w (* (row s ... s p...) (row s ... s p...))) => (trunc w (sum rows...))",
     "fold a signed square, with the ANDs of its sign inverted"},
    {"signed-digits", PHASE_ARRAYS, recoding_is_wanted, search_signed_digits, WORD_OF_PRODUCTS,
     INVERTED_ROWS, "(trunc w (* ?x constant)) => (trunc w (sum rows...))",
     "recode a constant with digits -1, 0 and 1, so that 7x is 8x - x"},
    {"negation", PHASE_ARRAYS, in_every_ruleset, search_negation, 1 << OP_NEGATE, INVERTED_ROWS,
     "(neg w (row a...)) => (trunc w (sum (row (~ a)...) constant))",
     "two's complement: invert every bit and add a constant"},
    {"collect-constants", PHASE_ARRAYS, in_full_only, search_collect_constants, WORD | 1 << OP_SUM,
     WORD | ROWS, "(trunc w (sum constants... ?rest...)) => (trunc w (sum constant ?rest...))",
     "add the constants of a sum into one row"},
};

const rule_group product_rules = {rules, COUNT_OF(rules), NULL, 0};
