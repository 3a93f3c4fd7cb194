#include "engine/gates/tables.h"

typedef struct {
    uint64_t key;
    void *block;
} stored_block;

typedef struct {
    delay xor_delay; /* that `forms` is for */
    form_table *forms;
    shallow_table *shallows;
    ARRAY(stored_block) blocks;
} function_tables;

static void tables_free(void *table) {
    function_tables *tables = table;
    form_table_free(tables->forms);
    shallow_table_free(tables->shallows);
    EACH(i, tables->blocks)
        free(tables->blocks.items[i].block);
    array_free(&tables->blocks);
    free(tables);
}

static function_tables *tables_of(const scene *now) {
    cache_slot *slot = &now->caches[CACHE_FUNCTIONS];
    if (!slot->table)
        *slot = (cache_slot){allocate(1, sizeof(function_tables)), tables_free};
    return slot->table;
}

form_table *forms_of(const scene *now) {
    function_tables *tables = tables_of(now);
    if (tables->xor_delay != now->model->xor_delay) {
        form_table *fresh = form_table_create(now->model->xor_delay);
        form_table_free(tables->forms);
        tables->forms = fresh;
        tables->xor_delay = now->model->xor_delay;
    }
    return tables->forms;
}

shallow_table *shallows_of(const scene *now) {
    function_tables *tables = tables_of(now);
    if (!tables->shallows)
        tables->shallows = shallow_table_create();
    return tables->shallows;
}

const void *tables_recall(const scene *now, uint64_t key) {
    const function_tables *tables = tables_of(now);
    EACH(i, tables->blocks)
        if (tables->blocks.items[i].key == key)
            return tables->blocks.items[i].block;
    return NULL;
}

void tables_store(const scene *now, uint64_t key, const void *block, size_t size) {
    function_tables *tables = tables_of(now);
    if (!cancelled(now->cancel))
        array_push(&tables->blocks, (stored_block){key, duplicate(block, 1, size)});
}
