/* Nodes in a flat array, with the hash table that finds them by label and children. Private to the
 * e-graph core. The store gives children no meaning, so it also holds a dynamic rule's drafts. */
#pragma once

#include "engine/base/failure.h"
#include "engine/egraph/egraph.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* For the steps of an inner loop, which the compiler would judge too long to inline. */
#define HOT static inline __attribute__((always_inline))

enum {
    INLINE_CHILDREN = 2,
    LABEL_BITS = 25,
    LABEL_MASK = (1 << LABEL_BITS) - 1,
    HEAD_WIDE = 1 << (LABEL_BITS + 2), /* it has more than INLINE_CHILDREN */
    HEAD_DEAD = 1 << (LABEL_BITS + 3), /* congruence made it the same as an older node */
    BUCKET_SLOTS = 4,
    SCAN_LEAD_BYTES = 2048,
    POLL_INTERVAL = 1 << 14, /* nodes between two looks at a cancel flag */
};

/* `head` is the label with the child count or HEAD_WIDE above it. A narrow node's unused children
 * are 0; a wide node's two are the start and length of a run in a pool. */
typedef struct {
    uint32_t head;
    uint32_t children[INLINE_CHILDREN];
    class_id owner; /* its parent in the union-find forest, which is flat after a rebuild */
} node_record;

/* A slot is 0, or a node's id under `mask` and spare bits of its hash above. Buckets of slots are
 * probed in turn. A slot is never emptied: if its node dies or changes, it just stops matching. */
typedef struct {
    ARRAY(node_record) nodes;
    id_list pool;
    uint32_t live_count;
    uint32_t *slots;
    uint32_t mask;
    uint32_t room; /* how many more slots may be filled */
} node_store;

/* A node that is being looked for. `wide` is set only under HEAD_WIDE, and is not in the store. */
typedef struct {
    uint32_t head, first, second, hash;
    id_span wide;
} node_key;

/* For a scan of the records: the processor's own prefetcher stops at the end of each page. */
HOT void prefetch_ahead(const node_record *record) {
    __builtin_prefetch((const char *)record + SCAN_LEAD_BYTES);
}

HOT uint32_t head_make(symbol label, uint32_t child_count) {
    return label | (child_count > INLINE_CHILDREN ? HEAD_WIDE : child_count << LABEL_BITS);
}

HOT id_span record_children(const node_record *record, const uint32_t *pool) {
    if (record->head & HEAD_WIDE)
        return (id_span){pool + record->children[0], record->children[1]};
    return (id_span){record->children, record->head >> LABEL_BITS & 3};
}

/* The top bit is set, so that no hash matches an empty slot. */
HOT uint32_t narrow_hash(uint32_t head, uint32_t first, uint32_t second) {
    uint64_t sum = first * 0x9e3779b97f4a7c15U + (second + ((uint64_t)head << 32));
    return (uint32_t)((sum ^ sum >> 32) * 0xd6e8feb86659fd93U >> 32) | 1U << 31;
}

HOT node_key narrow_key(uint32_t head, uint32_t first, uint32_t second) {
    return (node_key){head, first, second, narrow_hash(head, first, second), {NULL, 0}};
}

HOT node_key pair_key(uint32_t head, bool sorted, uint32_t first, uint32_t second) {
    return sorted ? narrow_key(head, LESSER(first, second), GREATER(first, second))
                  : narrow_key(head, first, second);
}

node_key key_make(symbol label, id_span children);
/* Whether the node has the children of a wide key. */
bool store_has_children(const node_store *store, node_id node, id_span children);

/* A bit for each slot of the bucket that is `value` under `mask`. */
HOT uint32_t bucket_select(const uint32_t *bucket, uint32_t mask, uint32_t value) {
#ifdef __SSE2__
    __m128i slots = _mm_loadu_si128((const __m128i *)bucket) & _mm_set1_epi32((int)mask);
    __m128i equal = _mm_cmpeq_epi32(slots, _mm_set1_epi32((int)value));
    return (uint32_t)_mm_movemask_ps(_mm_castsi128_ps(equal));
#else
    uint32_t selected = 0;
    for (uint32_t i = 0; i < BUCKET_SLOTS; i++)
        selected |= (uint32_t)((bucket[i] & mask) == value) << i;
    return selected;
#endif
}

/* The first slot of the bucket where a search for the hash begins. */
HOT uint32_t store_home(const node_store *store, uint32_t hash) {
    return hash & store->mask & ~(uint32_t)(BUCKET_SLOTS - 1);
}

HOT void store_prefetch(const node_store *store, uint32_t hash) {
    __builtin_prefetch(&store->slots[store_home(store, hash)]);
}

/* Most often the node with that hash if there is one, and otherwise node 0. Starts to fetch it. */
HOT node_id store_guess(const node_store *store, uint32_t hash) {
    const uint32_t *bucket = &store->slots[store_home(store, hash)];
    uint32_t alike = bucket_select(bucket, ~store->mask, hash & ~store->mask);
    uint32_t entry = bucket[__builtin_ctz(alike | 1 << (BUCKET_SLOTS - 1))];
    node_id node = entry & store->mask & -(uint32_t)(alike != 0);
    __builtin_prefetch(&store->nodes.items[node]);
    return node;
}

HOT bool record_is(const node_record *record, uint32_t head, uint32_t first, uint32_t second) {
    return !((record->head ^ head) | (record->children[0] ^ first) |
             (record->children[1] ^ second));
}

/* Returns the live node with that key, or NO_ID. `slot` is where it is, or where it would go. */
HOT node_id store_probe(const node_store *store, node_key key, uint32_t *slot) {
    uint32_t mask = store->mask;
    for (uint32_t at = store_home(store, key.hash);; at = (at + BUCKET_SLOTS) & mask) {
        const uint32_t *bucket = &store->slots[at];
        uint32_t alike = bucket_select(bucket, ~mask, key.hash & ~mask);
        for (; alike; alike &= alike - 1) {
            *slot = at + (uint32_t)__builtin_ctz(alike);
            node_id node = store->slots[*slot] & mask;
            const node_record *record = &store->nodes.items[node];
            if (key.head & HEAD_WIDE
                    ? record->head == key.head && store_has_children(store, node, key.wide)
                    : record_is(record, key.head, key.first, key.second))
                return node;
        }
        uint32_t empty = bucket_select(bucket, UINT32_MAX, 0);
        if (empty) {
            *slot = at + (uint32_t)__builtin_ctz(empty);
            return NO_ID;
        }
    }
}

HOT void store_fill(node_store *store, uint32_t slot, uint32_t hash, node_id node) {
    store->slots[slot] = (hash & ~store->mask) | node;
    store->room--;
}

/* Appends a node as its own owner, without entering it in the table. Needs `store_reserve`. */
HOT node_id store_append(node_store *store, node_key key) {
    node_id node = store->nodes.count++;
    store->live_count++;
    if (key.wide.items) {
        key.first = store->pool.count;
        key.second = key.wide.count;
        array_append(&store->pool, key.wide);
    }
    store->nodes.items[node] = (node_record){key.head, {key.first, key.second}, node};
    return node;
}

/* Makes room to append `count` nodes and fill as many slots, which moves every slot. If `cancel` is
 * raised the table may forget nodes, and has room only for a batch of them. */
void store_reserve(node_store *store, uint32_t count, cancel_flag cancel);

node_store store_copy(const node_store *store);
void store_free(node_store *store);

void sort_ids(uint32_t *ids, uint32_t count);

static inline bool spans_equal(id_span left, id_span right) {
    return left.count == right.count &&
           (!left.count || !memcmp(left.items, right.items, left.count * sizeof *left.items));
}
