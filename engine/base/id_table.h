/* The one hash table outside the e-graph and the checker. It holds ids; what they stand for, and
 * when two keys are the same, is for its user to know. A zeroed one is empty. */
#pragma once

#include "engine/base/array.h"

typedef struct {
    uint32_t hash, id_plus_one;
} id_slot;

typedef struct {
    ARRAY(id_slot) slots; /* a power of two of them, at most half in use */
    uint32_t count;
} id_table;

void id_table_add(id_table *table, uint64_t hash, uint32_t id);
void id_table_free(id_table *table);

/* Moves `*at` past the next slot with that hash, and gives its id. False if there is none. */
static inline bool id_table_next(const id_table *table, uint32_t hash, uint32_t *at, uint32_t *id) {
    while (table->count) {
        id_slot slot = table->slots.items[(*at)++ & (table->slots.count - 1)];
        *id = slot.id_plus_one - 1;
        if (!slot.id_plus_one || slot.hash == hash)
            return slot.id_plus_one;
    }
    return false;
}

/* Loops `id` over those that were added with this hash, and perhaps a few others. */
#define EACH_HASHED(id, table, hash)                                                               \
    for (uint32_t hash_ = (uint32_t)(hash), at_ = hash_, id;                                       \
         id_table_next(table, hash_, &at_, &(id));)
