#include "engine/logic/terms/vocabulary.h"

#include "engine/base/hash.h"

uint64_t node_outline(symbol label, const uint64_t *operands, uint32_t count) {
    uint64_t hash = hash_mix(1, label), sum = 0;
    for (uint32_t i = 0; i < count; i++)
        if (operator_of(label)->commutative)
            sum += hash_mix(hash_mix(2, operands[i]), 3);
        else
            hash = hash_mix(hash_mix(hash, operands[i]), 4);
    return hash_mix(hash_mix(hash, sum), 5) | 1;
}

uint64_t term_outline(outline_table *known, const term_store *terms, term_id term) {
    if (term < known->count && known->items[term])
        return known->items[term];
    array_resize(known, terms->entries.count);
    id_list pending = {0};
    outline_table operands = {0};
    array_push(&pending, term);
    while (pending.count) {
        term_id top = array_last(&pending);
        id_span children = term_children(terms, top);
        operands.count = 0;
        EACH(i, children)
            if (known->items[children.items[i]])
                array_push(&operands, known->items[children.items[i]]);
            else
                array_push(&pending, children.items[i]);
        if (operands.count < children.count)
            continue;
        known->items[top] = node_outline(term_symbol(terms, top), operands.items, operands.count);
        pending.count--;
    }
    array_free(&pending, &operands);
    return known->items[term];
}

const named_term *vocabulary_find(const vocabulary *names, uint64_t outline) {
    EACH_HASHED(index, &names->printed, outline >> 1)
        if (names->outlines.items[names->entries.items[index].term] == outline)
            return &names->entries.items[index];
    return NULL;
}

void vocabulary_add(vocabulary *names, const term_store *terms, const char *name, term_id term,
                    name_rank rank) {
    if (rank != NAME_ALIAS && !is_leaf(term_symbol(terms, term))) {
        uint64_t outline = term_outline(&names->outlines, terms, term);
        if (vocabulary_find(names, outline))
            rank = NAME_ALIAS;
        else
            id_table_add(&names->printed, outline >> 1, names->entries.count);
    }
    array_push(&names->entries, (named_term){duplicate_string(name), term, rank});
}

void vocabulary_clear(vocabulary *names) {
    EACH(i, names->entries)
        free(names->entries.items[i].name);
    array_free(&names->entries);
    id_table_free(&names->printed);
    names->printed = (id_table){0};
    names->edition = 0;
    names->has_cells = false;
}

void vocabulary_free(vocabulary *names) {
    vocabulary_clear(names);
    array_free(&names->outlines);
}
