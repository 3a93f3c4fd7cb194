/* The part of term.h that deals with output words. */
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
        bool boolean = !is_arithmetic(label) &&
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
