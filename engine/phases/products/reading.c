#include "engine/phases/products/reading.h"

typedef struct {
    const graph_view *now;
    proposals *offers;
    sum_of_products whole;
} reader;

static void read_node(reader *in, node_id node, weight worth);
static factor factor_read(const graph_view *now, proposals *offers, class_id owner, uint32_t width);

static uint32_t columns_left(const reader *in, weight worth) {
    assert(worth.column < in->whole.addends.width);
    return in->whole.addends.width - worth.column;
}

static uint32_t class_width(const graph_view *now, class_id owner) {
    return range_width(analysis_range(now->facts, egraph_find(now->graph, owner)));
}

static uint32_t amount_of(const graph_view *now, class_id owner) {
    return (uint32_t)analysis_range(now->facts, egraph_find(now->graph, owner)).low;
}

uint32_t modulus_width(const graph_view *now, node_id node) {
    assert(operator_of(egraph_symbol(now->graph, node))->amount_at == 0);
    return amount_of(now, egraph_children(now->graph, node).items[0]);
}

static delay arrival_of(const graph_view *now, class_id owner) {
    const pick *best = now->chosen ? &now->chosen->picks.items[owner] : NULL;
    return best && best->node != NO_ID ? best->arrival : 0;
}

/* A class is named by its oldest node, and the oldest nodes form no cycle. */
static void read_class(reader *in, class_id owner, weight worth) {
    if (worth.column >= in->whole.addends.width)
        return;
    owner = egraph_find(in->now->graph, owner);
    int32_t value = analysis_constant(in->now->facts, owner);
    if (value < 0)
        read_node(in, owner, worth);
    for (uint32_t place = 0; value > 0; value >>= 1, place++)
        if (value & 1)
            weighted_add(&in->whole.addends, WIRE_ONE, weight_scaled(worth, place, false));
}

/* Reads the low `width` bits of a class with `pick`. */
static void read_as_word(reader *in, class_id owner, uint32_t width, weight worth) {
    owner = egraph_find(in->now->graph, owner);
    uint32_t whole_width = class_width(in->now, owner);
    width = LESSER(width, whole_width);
    part_id whole = owner;
    if (egraph_symbol(in->now->graph, owner) != OP_TRUNC)
        whole =
            proposal_draft(in->offers, OP_TRUNC, SPAN(draft_constant(in->offers, width), owner));
    for (uint32_t i = 0; i < width; i++) {
        part_id bit =
            proposal_draft(in->offers, OP_PICK, SPAN(draft_constant(in->offers, i), whole));
        weighted_add(&in->whole.addends, (wire){bit, arrival_of(in->now, owner)},
                     weight_scaled(worth, i, false));
    }
}

static void read_modular(reader *in, node_id node, id_span operands, weight worth) {
    bool negates = egraph_symbol(in->now->graph, node) == OP_NEGATE;
    uint32_t width = modulus_width(in->now, node);
    if (width >= columns_left(in, worth) ||
        (!negates && class_width(in->now, operands.items[1]) <= width))
        read_class(in, operands.items[1], weight_scaled(worth, 0, negates));
    else
        read_as_word(in, node, width, worth);
}

static void read_product(reader *in, node_id node, id_span operands, weight worth) {
    product term = {.node = node, .worth = worth};
    term.left = factor_read(in->now, in->offers, operands.items[0], columns_left(in, worth));
    term.right = factor_read(in->now, in->offers, operands.items[1], columns_left(in, worth));
    array_push(&in->whole.products, term);
}

static void read_node(reader *in, node_id node, weight worth) {
    id_span operands = egraph_children(in->now->graph, node);
    symbol label = egraph_symbol(in->now->graph, node);
    if (label == OP_SUM || label == OP_ADD || label == OP_ROW) {
        EACH(i, operands)
            read_class(in, operands.items[i],
                       weight_scaled(worth, label == OP_ROW ? operands.count - 1 - i : 0, false));
    } else if (label == OP_SHIFT) {
        read_class(in, operands.items[0],
                   weight_scaled(worth, amount_of(in->now, operands.items[1]), false));
    } else if (label == OP_TRUNC || label == OP_NEGATE) {
        read_modular(in, node, operands, worth);
    } else if (label == OP_MULTIPLY) {
        read_product(in, node, operands, worth);
    } else {
        weighted_add(&in->whole.addends, (wire){node, arrival_of(in->now, node)}, worth);
    }
}

sum_of_products sum_of_products_read(const graph_view *now, proposals *offers, node_id node,
                                     uint32_t width) {
    reader in = {now, offers, {.addends.width = width}};
    if (width)
        read_node(&in, node, (weight){0});
    return in.whole;
}

void sum_of_products_free(sum_of_products *whole) {
    EACH(i, whole->products) {
        array_free(&whole->products.items[i].left.bits, &whole->products.items[i].right.bits);
    }
    array_free(&whole->products, &whole->addends.bits);
}

/* False if it takes an addition to find the bits. */
static bool arrange_as_row(const sum_of_products *whole, wire_list *row) {
    row->count = 0;
    EACH(i, whole->addends.bits) {
        weighted_bit next = whole->addends.bits.items[i];
        while (row->count <= next.worth.column)
            array_push(row, WIRE_ZERO);
        if (next.worth.negative || !wire_is_zero(row->items[next.worth.column]))
            return false;
        row->items[next.worth.column] = next.bit;
    }
    return whole->products.count == 0;
}

static factor factor_read(const graph_view *now, proposals *offers, class_id owner,
                          uint32_t width) {
    factor number = {0};
    reader in = {now, offers, {.addends.width = width}};
    read_class(&in, owner, (weight){0});
    if (!arrange_as_row(&in.whole, &number.bits)) {
        sum_of_products_free(&in.whole);
        read_as_word(&in, owner, width, (weight){0});
        arrange_as_row(&in.whole, &number.bits);
    }
    sum_of_products_free(&in.whole);
    return number;
}

static bool factor_find_sign(factor *number, uint32_t width) {
    wire_list *bits = &number->bits;
    if (bits->count < width)
        return false;
    while (bits->count > 1 && array_last(bits).part == bits->items[bits->count - 2].part)
        bits->count--;
    number->is_signed = bits->count < width;
    return number->is_signed;
}

bool sum_of_products_find_signs(sum_of_products *whole) {
    bool found = false;
    EACH(i, whole->products) {
        product *term = &whole->products.items[i];
        found |= factor_find_sign(&term->left, whole->addends.width - term->worth.column);
        found |= factor_find_sign(&term->right, whole->addends.width - term->worth.column);
    }
    return found;
}

wire factor_bit(const factor *number, uint32_t index) {
    if (index < number->bits.count)
        return number->bits.items[index];
    return number->is_signed ? array_last(&number->bits) : WIRE_ZERO;
}

bool factor_is_constant(const factor *number) {
    EACH(i, number->bits)
        if (!wire_is_constant(number->bits.items[i]))
            return false;
    return true;
}

bool product_is_square(const product *term) {
    if (term->left.bits.count != term->right.bits.count ||
        term->left.is_signed != term->right.is_signed)
        return false;
    EACH(i, term->left.bits)
        if (term->left.bits.items[i].part != term->right.bits.items[i].part)
            return false;
    return !factor_is_constant(&term->left);
}
