#include "engine/base/id_table.h"

enum { FIRST_SLOTS = 64 };

static void place(id_table *table, id_slot slot) {
    uint32_t at = slot.hash, mask = table->slots.count - 1;
    while (table->slots.items[at & mask].id_plus_one)
        at++;
    table->slots.items[at & mask] = slot;
    table->count++;
}

void id_table_add(id_table *table, uint64_t hash, uint32_t id) {
    assert(id != UINT32_MAX);
    assert(id != UINT32_MAX);
    if (2 * table->count >= table->slots.count) {
        id_table larger = {0};
        array_resize(&larger.slots, GREATER(2 * table->slots.count, FIRST_SLOTS));
        EACH(i, table->slots)
            if (table->slots.items[i].id_plus_one)
                place(&larger, table->slots.items[i]);
        id_table_free(table);
        *table = larger;
    }
    place(table, (id_slot){(uint32_t)hash, id + 1});
}

void id_table_free(id_table *table) {
    array_free(&table->slots);
    table->count = 0;
}
