/* The part of parts.h that says in a few characters what a part computes. */
#include "engine/phases/parts/parts.h"

/* A sign that repeats, and zeros, add nothing to a row's width. */
static void describe_row(text *out, const term_store *shapes, id_span bits) {
    uint32_t width = 0;
    uint64_t value = 0;
    EACH(i, bits) {
        symbol label = term_symbol(shapes, bits.items[i]);
        width +=
            symbol_operator(label) != OP_CONSTANT && (!i || bits.items[i] != bits.items[i - 1]);
        value = value << 1 | (label == SYMBOL_ONE);
    }
    if (width)
        text_format(out, "%u", width);
    else if (bits.count <= 16)
        text_format(out, "'d%u", (uint32_t)value);
    else
        text_add(out, "constant");
}

static void describe_term(text *out, const term_store *shapes, term_id term, const char *plus) {
    enum { LONGEST = 60 };
    symbol label = term_symbol(shapes, term);
    id_span operands = term_children(shapes, term);
    int amount_at = operator_of(label)->amount_at;
    if (out->count > LONGEST)
        return;
    if (label == OP_ROW || is_leaf(label)) {
        describe_row(out, shapes, label == OP_ROW ? operands : SPAN(term));
    } else if (amount_at >= 0) {
        describe_term(out, shapes, operands.items[1 - amount_at],
                      label == OP_NEGATE ? " - " : plus);
    } else if (label == OP_MULTIPLY && operands.items[0] == operands.items[1]) {
        describe_term(out, shapes, operands.items[0], plus);
        text_add(out, "²");
    } else {
        for (uint32_t i = 0; i < operands.count && out->count <= LONGEST; i++) {
            bool is_negative = term_symbol(shapes, operands.items[i]) == OP_NEGATE;
            text_add(out, !i ? "" : label == OP_MULTIPLY ? "×" : is_negative ? " - " : plus);
            describe_term(out, shapes, operands.items[i], plus);
        }
    }
}

void part_describe(text *out, const design_parts *parts, uint32_t index) {
    const term_store *shapes = &parts->shapes;
    term_id result = term_children(shapes, parts->items.items[index].shape).items[0];
    while (term_symbol(shapes, result) == OP_PICK || term_symbol(shapes, result) == OP_TRUNC)
        result = term_children(shapes, result).items[1];
    text_add(out, term_symbol(shapes, result) == OP_NEGATE ? "-" : "");
    describe_term(out, shapes, result, " + ");
}
