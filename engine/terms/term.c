#include "engine/terms/term.h"

#include "engine/base/hash.h"

/* Both tables here are open-addressed, hold an index plus one, and stay at most half full. */

static uint32_t *term_slot(const term_store *terms, symbol label, id_span children) {
    uint64_t hash = hash_mix(children.count, label);
    EACH(i, children)
        hash = hash_mix(hash, children.items[i]);
    for (;; hash++) {
        uint32_t *slot = &terms->slots.items[hash & (terms->slots.count - 1)];
        if (!*slot)
            return slot;
        id_span held = term_children(terms, *slot - 1);
        if (term_symbol(terms, *slot - 1) == label && held.count == children.count &&
            (!held.count || !memcmp(held.items, children.items, held.count * sizeof(term_id))))
            return slot;
    }
}

/* Replaces a table that is getting full with a larger, empty one. */
static bool outgrow(id_list *slots, uint32_t entries) {
    if (entries * 2 < slots->count)
        return false;
    id_list larger = {0};
    array_resize(&larger, slots->count ? slots->count * 2 : 64);
    array_free(slots);
    *slots = larger;
    return true;
}

term_id term_make(term_store *terms, symbol label, id_span children) {
    array_reserve(&terms->children, 0);
    if (outgrow(&terms->slots, terms->entries.count))
        EACH(term, terms->entries)
            *term_slot(terms, term_symbol(terms, term), term_children(terms, term)) = term + 1;
    uint32_t *slot = term_slot(terms, label, children);
    if (*slot)
        return *slot - 1;
    /* The children may be another term's, which growing would move. */
    uintptr_t offset = (uintptr_t)children.items - (uintptr_t)terms->children.items;
    bool is_inside = offset < terms->children.count * sizeof(term_id);
    array_reserve(&terms->children, terms->children.count + children.count);
    if (is_inside)
        children.items = terms->children.items + offset / sizeof(term_id);
    array_push(&terms->entries, (term_entry){label, terms->children.count, children.count});
    array_append(&terms->children, children);
    *slot = terms->entries.count;
    return *slot - 1;
}

term_id term_constant(term_store *terms, uint32_t value) {
    return term_make(terms, symbol_make(OP_CONSTANT, value), EMPTY_SPAN);
}

term_id term_input(term_store *terms, uint32_t bit) {
    return term_make(terms, symbol_make(OP_INPUT, bit), EMPTY_SPAN);
}

void term_store_free(term_store *terms) {
    array_free(&terms->entries);
    array_free(&terms->children);
    array_free(&terms->slots);
}

static uint32_t *cone_slot(const term_cone *cone, term_id term) {
    for (uint64_t hash = hash_mix(0, term);; hash++) {
        uint32_t *slot = &cone->slots.items[hash & (cone->slots.count - 1)];
        if (!*slot || cone->order.items[*slot - 1] == term)
            return slot;
    }
}

uint32_t term_cone_position(const term_cone *cone, term_id term) {
    return cone->slots.count ? *cone_slot(cone, term) - 1 : NO_TERM;
}

static void cone_append(term_cone *cone, term_id term) {
    if (outgrow(&cone->slots, cone->order.count))
        EACH(i, cone->order)
            *cone_slot(cone, cone->order.items[i]) = i + 1;
    array_push(&cone->order, term);
    *cone_slot(cone, term) = cone->order.count;
}

void term_cone_add(term_cone *cone, const term_store *terms, term_id root) {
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
    array_free(&cone->slots);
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

term_id term_transplant(term_store *terms, const term_store *source, term_id root,
                        const term_id *inputs) {
    term_cone cone = {0};
    term_cone_add(&cone, source, root);
    term_id *copies = allocate(cone.order.count, sizeof *copies);
    id_list operands = {0};
    EACH(at, cone.order) {
        symbol label = term_symbol(source, cone.order.items[at]);
        id_span children = term_children(source, cone.order.items[at]);
        operands.count = 0;
        EACH(i, children)
            array_push(&operands, copies[term_cone_position(&cone, children.items[i])]);
        bool is_replaced = inputs && symbol_operator(label) == OP_INPUT;
        copies[at] = is_replaced ? inputs[symbol_payload(label)]
                                 : term_make(terms, label, SPAN_OF(operands));
    }
    term_id copy = copies[term_cone_position(&cone, root)];
    array_free(&operands);
    free(copies);
    term_cone_free(&cone);
    return copy;
}
