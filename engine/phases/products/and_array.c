/* Long multiplication: a product as the sum of its rows. */
#include "engine/phases/products/partial.h"
#include "engine/phases/products/searches.h"

static part_id draft_and_row(wire_builder *builder, const factor *multiplicand, wire bit,
                             uint32_t shift) {
    id_list row = {0};
    for (uint32_t i = multiplicand->bits.count; i-- > 0;)
        array_push(&row, wire_part(builder->offers,
                                   partial_and(builder, multiplicand->bits.items[i], bit)));
    while (shift--)
        array_push(&row, draft_constant(builder->offers, 0));
    part_id whole = proposal_draft(builder->offers, OP_ROW, SPAN_OF(row));
    array_free(&row);
    return whole;
}

static part_id draft_and_array(wire_builder *builder, const product *term) {
    bool swap = factor_is_constant(&term->left);
    const factor *multiplicand = swap ? &term->right : &term->left;
    const factor *multiplier = swap ? &term->left : &term->right;
    id_list rows = {0};
    EACH(j, multiplier->bits)
        if (multiplicand->bits.count && !wire_is_zero(multiplier->bits.items[j]))
            array_push(&rows, draft_and_row(builder, multiplicand, multiplier->bits.items[j], j));
    part_id whole = rows.count > 1    ? proposal_draft(builder->offers, OP_SUM, SPAN_OF(rows))
                    : rows.count == 1 ? rows.items[0]
                                      : draft_constant(builder->offers, 0);
    array_free(&rows);
    return whole;
}

/* The products that Booth recoding can reach: those in the sum of some word. */
static id_list products_in_words(const rule_context *now, proposals *offers) {
    id_list found = {0};
    id_span classes = egraph_classes(now->view.graph);
    EACH(i, classes) {
        if (egraph_symbol(now->view.graph, classes.items[i]) != OP_TRUNC)
            continue;
        node_id node = classes.items[i];
        sum_of_products whole =
            sum_of_products_read(&now->view, offers, node, modulus_width(&now->view, node));
        EACH(j, whole.products)
            array_push(&found, whole.products.items[j].node);
        sum_of_products_free(&whole);
    }
    array_sort(&found, id_order);
    return found;
}

static void offer_and_array(const rule_context *now, proposals *offers, node_id node) {
    wire_builder builder = {offers, now->view.model, 0};
    sum_of_products exact = sum_of_products_read(&now->view, offers, node, WIDTH_LIMIT);
    propose(offers, node, draft_and_array(&builder, &exact.products.items[0]));
    sum_of_products_free(&exact);
}

void search_and_array(const rule_context *now, proposals *offers) {
    id_list recoded =
        booth_is_forced(now->settings) ? products_in_words(now, offers) : (id_list){0};
    id_span classes = egraph_classes(now->view.graph);
    for (uint32_t i = 0; i < classes.count && !proposals_closed(offers); i++) {
        id_span nodes = egraph_class_nodes(now->view.graph, classes.items[i]);
        EACH(j, nodes) {
            node_id node = nodes.items[j];
            if (egraph_symbol(now->view.graph, node) != OP_MULTIPLY)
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
