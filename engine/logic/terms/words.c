/* The part of term.h that deals with output words. */
#include "engine/logic/cells/shape.h"
#include "engine/logic/terms/term.h"

uint32_t words_width(const word_list *words) {
    uint32_t width = 0;
    EACH(i, *words)
        width += words->items[i].width;
    return width;
}

bool words_equal(const word_list *left, const word_list *right) {
    return arrays_equal(left, right);
}

typedef struct {
    term_store *terms;
    term_cone cone;
    bool *is_boolean; /* by position: only gates, cells, inputs, 0 and 1 are under it */
} splitter;

static bool is_boolean(const splitter *split, term_id term) {
    return split->is_boolean[term_cone_position(&split->cone, term)];
}

static void mark_boolean(splitter *split) {
    split->is_boolean = allocate(split->cone.order.count, sizeof(bool));
    EACH(at, split->cone.order) {
        symbol label = term_symbol(split->terms, split->cone.order.items[at]);
        id_span children = term_children(split->terms, split->cone.order.items[at]);
        bool boolean = !is_arithmetic(label) && !is_foreign(label) &&
                       (symbol_operator(label) != OP_CONSTANT || symbol_payload(label) <= 1);
        EACH(i, children)
            boolean = boolean && is_boolean(split, children.items[i]);
        split->is_boolean[at] = boolean;
    }
}

/* Holds only if the lower bits are there too. */
static term_id bit_of(splitter *split, term_id term, uint32_t place) {
    term_store *terms = split->terms;
    while (term_symbol(terms, term) == OP_TRUNC) {
        if (place >= term_amount(terms, term))
            return term_constant(terms, 0);
        term = term_children(terms, term).items[1];
    }
    symbol label = term_symbol(terms, term);
    if (symbol_operator(label) == OP_CONSTANT)
        return term_constant(terms, place < 32 && symbol_payload(label) >> place & 1);
    id_span row = label == OP_ROW ? term_children(terms, term) : (id_span){&term, 1};
    if (place >= row.count)
        return term_constant(terms, 0);
    term_id bit = row.items[row.count - 1 - place];
    return is_boolean(split, bit) ? bit : NO_TERM;
}

bool words_split(term_store *terms, const word_list *words, word_list *bits) {
    splitter split = {.terms = terms};
    term_cone_add_words(&split.cone, terms, words);
    mark_boolean(&split);
    bool complete = true;
    EACH(i, *words) {
        term_id bit = 0;
        for (uint32_t place = 0; place < words->items[i].width; place++) {
            if (bit != NO_TERM)
                bit = bit_of(&split, words->items[i].term, place);
            array_push(bits, (word){bit, 1});
        }
        complete = complete && bit != NO_TERM;
    }
    free(split.is_boolean);
    term_cone_free(&split.cone);
    return complete;
}

static term_id open_shape(term_store *terms, uint32_t shape, const term_id *pins) {
    term_id stack[SHAPE_STACK + 1] = {0}, *top = stack;
    for (const char *at = cell_shapes[shape].formula; *at; at++) {
        operator_kind kind = operator_named(at, 1);
        if (kind == OP_COUNT) {
            *++top = pins[*at - 'a'];
        } else if (kind == OP_NOT) {
            *top = term_make(terms, kind, SPAN(*top));
        } else {
            assert(top > stack + 1);
            top--;
            *top = term_make(terms, kind, SPAN(top[0], top[1]));
        }
    }
    return *top;
}

term_id term_open_definition(term_store *terms, symbol label, id_span operands) {
    const pattern *body = defined_body(label);
    term_id made[PATTERN_PART_LIMIT] = {0}, under[PATTERN_PART_LIMIT];
    EACH(part, body->parts) {
        const pattern_part *next = &body->parts.items[part];
        id_span children = pattern_children(body, part);
        EACH(i, children)
            under[i] = made[children.items[i]];
        made[part] = next->kind == PATTERN_NODE
                         ? term_make(terms, next->value, (id_span){under, children.count})
                         : operands.items[next->value];
    }
    return made[body->parts.count - 1];
}

void words_open_shapes(term_store *terms, const term_store *source, const word_list *words,
                       word_list *opened) {
    term_cone cone = {0};
    term_cone_add_words(&cone, source, words);
    id_list copies = {0}, operands = {0};
    array_reserve(&copies, cone.order.count);
    EACH(at, cone.order) {
        symbol label = term_symbol(source, cone.order.items[at]);
        id_span children = term_children(source, cone.order.items[at]);
        array_resize(&operands, children.count);
        EACH(i, children)
            operands.items[i] = copies.items[term_cone_position(&cone, children.items[i])];
        array_push(&copies,
                   is_shape(label)     ? open_shape(terms, symbol_payload(label), operands.items)
                   : is_defined(label) ? term_open_definition(terms, label, SPAN_OF(operands))
                                       : term_make(terms, label, SPAN_OF(operands)));
    }
    EACH(i, *words)
        array_push(opened, (word){copies.items[term_cone_position(&cone, words->items[i].term)],
                                  words->items[i].width});
    array_free(&copies, &operands);
    term_cone_free(&cone);
}

static bool operands_fit(const term_store *terms, const term_cone *cone, const value_range *ranges,
                         term_id term) {
    const operator_info *info = operator_of(term_symbol(terms, term));
    id_span operands = term_children(terms, term);
    EACH(index, operands) {
        value_range range = ranges[term_cone_position(cone, operands.items[index])];
        bool is_amount =
            symbol_operator(term_symbol(terms, operands.items[index])) == OP_CONSTANT &&
            range.high <= WIDTH_LIMIT;
        if ((info->on_bits && !range_is_bit(range)) ||
            ((int)index == info->amount_at && !is_amount))
            return false;
    }
    return true;
}

bool term_cone_is_well_formed(const term_cone *cone, const term_store *terms,
                              const value_range *ranges) {
    EACH(at, cone->order)
        if (range_width(ranges[at]) > WIDTH_LIMIT ||
            is_foreign(term_symbol(terms, cone->order.items[at])) ||
            symbol_operator(term_symbol(terms, cone->order.items[at])) == OP_DEFINED_WORD ||
            !operands_fit(terms, cone, ranges, cone->order.items[at]))
            return false;
    return true;
}
