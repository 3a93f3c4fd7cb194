#include "views/array/columns.h"

enum {
    DOT_LIMIT = 1 << 16, /* shared sums and nested products could spell out without end */
    NESTING_LIMIT = 4,
};

typedef struct {
    term_id term;
    uint32_t shift;
} addend;

typedef struct {
    term_store *terms;
    column_list columns;
    ARRAY(addend) pending;
    uint32_t steps, nesting;
} reader;

static column_list read_columns(term_store *terms, term_id term, uint32_t width, uint32_t nesting);

static void add_bit(reader *from, term_id bit, uint32_t column) {
    from->steps++;
    if (column < from->columns.count)
        array_push(&from->columns.items[column], bit);
}

static void add_picks(reader *from, addend part) {
    uint32_t width = LESSER(term_width(from->terms, part.term), from->columns.count - part.shift);
    for (uint32_t bit = 0; bit < width; bit++) {
        term_id index = term_constant(from->terms, bit);
        add_bit(from, term_make(from->terms, OP_PICK, SPAN(index, part.term)), part.shift + bit);
    }
}

static term_id product_of(term_store *terms, term_id left, term_id right) {
    if (left == right || term_symbol(terms, right) == SYMBOL_ONE)
        return left;
    return term_symbol(terms, left) == SYMBOL_ONE ? right
                                                  : term_make(terms, OP_AND, SPAN(left, right));
}

static void add_multiple(reader *from, const column_list *factor, term_id bit, uint32_t shift) {
    for (uint32_t column = 0; column + shift < from->columns.count && column < factor->count;
         column++)
        EACH(index, factor->items[column])
            add_bit(from, product_of(from->terms, factor->items[column].items[index], bit),
                    column + shift);
}

static void add_product(reader *from, addend part) {
    column_list factors[2];
    for (uint32_t side = 0; side < 2; side++)
        factors[side] = read_columns(from->terms, term_children(from->terms, part.term).items[side],
                                     from->columns.count - part.shift, from->nesting + 1);
    if ((uint64_t)columns_total(&factors[0]) * columns_total(&factors[1]) > DOT_LIMIT)
        add_picks(from, part);
    else
        EACH(column, factors[1])
            EACH(index, factors[1].items[column])
                add_multiple(from, &factors[0], factors[1].items[column].items[index],
                             part.shift + column);
    columns_free(&factors[0]);
    columns_free(&factors[1]);
}

static bool loses_nothing(const reader *from, addend cut) {
    uint32_t kept = term_amount(from->terms, cut.term);
    return kept + cut.shift >= from->columns.count ||
           term_width(from->terms, term_children(from->terms, cut.term).items[1]) <= kept;
}

static void read_arithmetic(reader *from, addend part) {
    symbol label = term_symbol(from->terms, part.term);
    id_span children = term_children(from->terms, part.term);
    bool has_room = from->steps++ < DOT_LIMIT;
    if (has_room && (label == OP_SUM || label == OP_ADD || label == OP_ROW))
        for (uint32_t back = 0; back < children.count; back++)
            array_push(&from->pending, (addend){children.items[children.count - 1 - back],
                                                part.shift + (label == OP_ROW ? back : 0)});
    else if (label == OP_SHIFT)
        array_push(&from->pending,
                   (addend){children.items[0], part.shift + term_amount(from->terms, part.term)});
    else if (label == OP_TRUNC && loses_nothing(from, part))
        array_push(&from->pending, (addend){children.items[1], part.shift});
    else if (has_room && label == OP_MULTIPLY && from->nesting < NESTING_LIMIT)
        add_product(from, part);
    else
        add_picks(from, part);
}

static void read_addend(reader *from, addend part) {
    symbol label = term_symbol(from->terms, part.term);
    if (symbol_operator(label) == OP_CONSTANT) {
        for (uint32_t bit = 0; symbol_payload(label) >> bit; bit++)
            if (symbol_payload(label) >> bit & 1)
                add_bit(from, term_constant(from->terms, 1), part.shift + bit);
    } else if (is_arithmetic(label) && label != OP_PICK) {
        read_arithmetic(from, part);
    } else {
        add_bit(from, part.term, part.shift);
    }
}

static column_list read_columns(term_store *terms, term_id term, uint32_t width, uint32_t nesting) {
    reader from = {.terms = terms, .nesting = nesting};
    array_resize(&from.columns, width);
    array_push(&from.pending, (addend){term, 0});
    while (from.pending.count) {
        addend part = array_pop(&from.pending);
        if (part.shift < width)
            read_addend(&from, part);
    }
    array_free(&from.pending);
    return from.columns;
}

column_list columns_of_term(term_store *terms, term_id term, uint32_t width) {
    return read_columns(terms, term, width, 0);
}

void columns_free(column_list *columns) {
    EACH(column, *columns)
        array_free(&columns->items[column]);
    array_free(columns);
}

uint32_t columns_height(const column_list *columns) {
    uint32_t height = 0;
    EACH(column, *columns)
        height = GREATER(height, columns->items[column].count);
    return height;
}

uint32_t columns_total(const column_list *columns) {
    uint32_t total = 0;
    EACH(column, *columns)
        total += columns->items[column].count;
    return total;
}

void find_inner_words(const term_store *terms, const word_list *words, word_list *out) {
    term_cone cone = {0};
    term_cone_add_words(&cone, terms, words);
    bool *is_listed = allocate(cone.order.count, sizeof *is_listed);
    EACH(position, cone.order) {
        if (term_symbol(terms, cone.order.items[position]) != OP_PICK)
            continue;
        term_id whole = term_children(terms, cone.order.items[position]).items[1];
        bool *listed = &is_listed[term_cone_position(&cone, whole)];
        if (!*listed)
            array_push(out, (word){whole, term_width(terms, whole)});
        *listed = true;
    }
    free(is_listed);
    term_cone_free(&cone);
}

bool term_has_product(const term_store *terms, term_id term) {
    term_cone cone = {0};
    bool found = false;
    term_cone_add(&cone, terms, term);
    EACH(position, cone.order)
        found |= term_symbol(terms, cone.order.items[position]) == OP_MULTIPLY;
    term_cone_free(&cone);
    return found;
}
