#include "engine/logic/terms/term.h"

#include "engine/base/hash.h"

term_id term_make(term_store *terms, symbol label, id_span children) {
    uint64_t hash = hash_mix(children.count, label);
    EACH(i, children) {
        assert(children.items[i] < terms->entries.count);
        hash = hash_mix(hash, children.items[i]);
    }
    EACH_HASHED(term, &terms->index, hash) {
        id_span held = term_children(terms, term);
        if (term_symbol(terms, term) == label && arrays_equal(&held, &children))
            return term;
    }
    /* The children may be another term's, which growing would move. */
    uintptr_t offset = (uintptr_t)children.items - (uintptr_t)terms->children.items;
    bool is_inside = offset < terms->children.count * sizeof(term_id);
    array_reserve(&terms->children, terms->children.count + children.count);
    if (is_inside)
        children.items = terms->children.items + offset / sizeof(term_id);
    array_push(&terms->entries, (term_entry){label, terms->children.count, children.count});
    array_append(&terms->children, children);
    id_table_add(&terms->index, hash, terms->entries.count - 1);
    return terms->entries.count - 1;
}

term_id term_constant(term_store *terms, uint32_t value) {
    return term_make(terms, symbol_make(OP_CONSTANT, value), EMPTY_SPAN);
}

term_id term_input(term_store *terms, uint32_t bit) {
    return term_make(terms, symbol_make(OP_INPUT, bit), EMPTY_SPAN);
}

void term_store_free(term_store *terms) {
    array_free(&terms->entries, &terms->children);
    id_table_free(&terms->index);
}

uint32_t term_cone_position(const term_cone *cone, term_id term) {
    EACH_HASHED(position, &cone->index, hash_mix(0, term))
        if (cone->order.items[position] == term)
            return position;
    return NO_TERM;
}

static void cone_append(term_cone *cone, term_id term) {
    array_push(&cone->order, term);
    id_table_add(&cone->index, hash_mix(0, term), cone->order.count - 1);
}

bool term_cone_include(term_cone *cone, term_id term) {
    bool is_new = term_cone_position(cone, term) == NO_TERM;
    if (is_new)
        cone_append(cone, term);
    return is_new;
}

void term_cone_add(term_cone *cone, const term_store *terms, term_id root) {
    assert(root < terms->entries.count);
    typedef struct {
        term_id term;
        uint32_t next_child;
    } visit;
    if (term_cone_position(cone, root) != NO_TERM)
        return;
    ARRAY(visit) path = {0};
    array_push(&path, (visit){root, 0});
    while (path.count) {
        visit *top = &array_last(&path);
        id_span children = term_children(terms, top->term);
        if (top->next_child == children.count) {
            cone_append(cone, array_pop(&path).term);
            continue;
        }
        term_id child = children.items[top->next_child++];
        if (term_cone_position(cone, child) == NO_TERM)
            array_push(&path, (visit){child, 0});
    }
    array_free(&path);
}

void term_cone_add_words(term_cone *cone, const term_store *terms, const word_list *words) {
    EACH(i, *words)
        term_cone_add(cone, terms, words->items[i].term);
}

void term_cone_free(term_cone *cone) {
    array_free(&cone->order);
    id_table_free(&cone->index);
}

value_range *term_cone_ranges(const term_cone *cone, const term_store *terms) {
    value_range *ranges = allocate(cone->order.count, sizeof *ranges);
    ARRAY(value_range) operands = {0};
    EACH(at, cone->order) {
        id_span children = term_children(terms, cone->order.items[at]);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, ranges[term_cone_position(cone, children.items[i])]);
        symbol label = term_symbol(terms, cone->order.items[at]);
        ranges[at] = range_of(label, operands.items, operands.count);
    }
    array_free(&operands);
    return ranges;
}

uint32_t term_amount(const term_store *terms, term_id term) {
    int at = operator_of(term_symbol(terms, term))->amount_at;
    assert(at >= 0);
    return symbol_payload(term_symbol(terms, term_children(terms, term).items[at]));
}

uint32_t term_width(const term_store *terms, term_id term) {
    term_cone cone = {0};
    term_cone_add(&cone, terms, term);
    value_range *ranges = term_cone_ranges(&cone, terms);
    uint32_t width = range_width(ranges[term_cone_position(&cone, term)]);
    free(ranges);
    term_cone_free(&cone);
    return width;
}

void copier_bind(term_copier *copier, term_id original, term_id copy) {
    if (term_cone_include(&copier->met, original))
        array_push(&copier->copies, copy);
    copier->copies.items[term_cone_position(&copier->met, original)] = copy;
}

term_id copier_copy(term_copier *copier, term_id original) {
    term_cone_add(&copier->met, copier->from, original);
    id_list operands = {0};
    while (copier->copies.count < copier->met.order.count) {
        term_id next = copier->met.order.items[copier->copies.count];
        id_span children = term_children(copier->from, next);
        bool has_copy = true;
        operands.count = 0;
        EACH(i, children) {
            array_push(&operands,
                       copier->copies.items[term_cone_position(&copier->met, children.items[i])]);
            has_copy &= array_last(&operands) != NO_TERM;
        }
        symbol label = term_symbol(copier->from, next);
        array_push(&copier->copies,
                   has_copy ? term_make(copier->into, label, SPAN_OF(operands)) : NO_TERM);
    }
    array_free(&operands);
    assert(copier->copies.count);
    return copier->copies.items[term_cone_position(&copier->met, original)];
}

void copier_copy_words(term_copier *copier, const word_list *originals, word_list *out) {
    EACH(i, *originals)
        array_push(
            out, (word){copier_copy(copier, originals->items[i].term), originals->items[i].width});
}

void copier_free(term_copier *copier) {
    term_cone_free(&copier->met);
    array_free(&copier->copies);
}

term_id term_transplant(term_store *terms, const term_store *source, term_id root) {
    term_copier copier = {.into = terms, .from = source};
    term_id copy = copier_copy(&copier, root);
    copier_free(&copier);
    return copy;
}
