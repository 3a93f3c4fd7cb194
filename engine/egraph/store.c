#include "engine/egraph/store.h"

enum {
    LEAST_SLOTS = 64,
    CLEARING_STRETCH = 1 << 18,
    REHASH_BATCH = 128,
    INSERTION_SORT_LIMIT = 32,
};

node_key key_make(symbol label, id_span children) {
    uint32_t head = head_make(label, children.count);
    if (!(head & HEAD_WIDE))
        return narrow_key(head, children.count > 0 ? children.items[0] : 0,
                          children.count > 1 ? children.items[1] : 0);
    uint32_t hash = 0;
    EACH(i, children)
        hash = narrow_hash(head, hash, children.items[i]);
    return (node_key){.head = head, .hash = hash, .wide = children};
}

bool store_has_children(const node_store *store, node_id node, id_span children) {
    return spans_equal(record_children(&store->nodes.items[node], store->pool.items), children);
}

HOT uint32_t record_hash(const node_store *store, const node_record *record) {
    if (record->head & HEAD_WIDE)
        return key_make(record->head & LABEL_MASK, record_children(record, store->pool.items)).hash;
    return narrow_hash(record->head, record->children[0], record->children[1]);
}

static void enter_nodes(node_store *owner, node_id first, uint32_t count) {
    node_store store = *owner; /* a copy stays in registers while slots are written */
    const node_record *records = store.nodes.items + first;
    uint32_t hashes[REHASH_BATCH];
    for (uint32_t i = 0; i < count; i++) {
        prefetch_ahead(&records[i]);
        hashes[i] = record_hash(&store, &records[i]);
        store_prefetch(&store, hashes[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (records[i].head & HEAD_DEAD)
            continue;
        uint32_t at = store_home(&store, hashes[i]), empty;
        while (!(empty = bucket_select(&store.slots[at], UINT32_MAX, 0)))
            at = (at + BUCKET_SLOTS) & store.mask;
        store_fill(&store, at + (uint32_t)__builtin_ctz(empty), hashes[i], first + i);
    }
    owner->room = store.room;
}

/* Returns how many slots it cleared: all, or if cancelled a power of two that will do for now. */
static size_t clear_slots(uint32_t *slots, size_t size, cancel_flag cancel) {
    size_t stretch = LESSER(size, CLEARING_STRETCH), cleared = 0;
    do {
        memset(slots + cleared, 0, stretch * sizeof *slots);
        cleared += stretch;
    } while (cleared < size && !cancelled(cancel));
    return cleared < size ? stretch : size;
}

static void rehash(node_store *store, size_t added, cancel_flag cancel) {
    size_t size = LEAST_SLOTS;
    while (size < (store->live_count + added) * 2 || size / 8 * 7 < store->nodes.count + added)
        size *= 2;
    if (size > UINT32_MAX / 2)
        memory_exhausted();
    /* Growing in place keeps the pages that the system has already handed over. */
    store->slots = reallocate(store->slots, size, sizeof *store->slots);
    size = clear_slots(store->slots, size, cancel);
    store->mask = (uint32_t)size - 1;
    store->room = (uint32_t)(size / 8 * 5);
    for (node_id first = 0; first < store->nodes.count && !cancelled(cancel); first += REHASH_BATCH)
        enter_nodes(store, first, LESSER(REHASH_BATCH, store->nodes.count - first));
}

void store_reserve(node_store *store, uint32_t count, cancel_flag cancel) {
    size_t wanted = (size_t)store->nodes.count + count;
    array_reserve(&store->nodes, wanted);
    if (store->room < count || wanted >= store->mask)
        rehash(store, count, cancel);
}

node_store store_copy(const node_store *store) {
    node_store copy = *store;
    array_unshare(&copy.nodes);
    array_unshare(&copy.pool);
    copy.slots = duplicate(store->slots, (size_t)store->mask + 1, sizeof *store->slots);
    return copy;
}

void store_free(node_store *store) {
    array_free(&store->nodes, &store->pool);
    free(store->slots);
}

void sort_ids(uint32_t *ids, uint32_t count) {
    if (count > INSERTION_SORT_LIMIT) {
        qsort(ids, count, sizeof *ids, id_order);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        uint32_t id = ids[i], at = i;
        for (; at > 0 && ids[at - 1] > id; at--)
            ids[at] = ids[at - 1];
        ids[at] = id;
    }
}
