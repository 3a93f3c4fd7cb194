/* Nodes in a flat array, with the hash table that finds them by label and children. Private to the
 * e-graph core. The store gives children no meaning, so it also holds a dynamic rule's drafts. */
#ifndef ENGINE_EGRAPH_STORE_H
#define ENGINE_EGRAPH_STORE_H

#include "engine/base/failure.h"
#include "engine/egraph/egraph.h"

/* For the steps of an inner loop, which the compiler would judge too long to inline. */
#define HOT static inline __attribute__((always_inline))

enum {
    INLINE_CHILDREN = 2,
    LABEL_BITS = 25,
    LABEL_MASK = (1 << LABEL_BITS) - 1,
    HEAD_WIDE = 1 << (LABEL_BITS + 2), /* it has more than INLINE_CHILDREN */
    HEAD_DEAD = 1 << (LABEL_BITS + 3), /* congruence made it the same as an older node */
    POLL_INTERVAL = 1 << 14,           /* nodes between two looks at a cancel flag */
};

/* `head` is the label with the child count or HEAD_WIDE above it. A narrow node's unused children
 * are 0; a wide node's two are the start and length of a run in a pool. */
typedef struct {
    uint32_t head;
    uint32_t children[INLINE_CHILDREN];
    class_id owner; /* as of the last rebuild, or of its birth if that came later */
} node_record;

/* A slot is 0, or a node's id plus one under `mask` and spare bits of its hash above. Slots are
 * never deleted: one whose node has died or changed just stops matching. */
typedef struct {
    ARRAY(node_record) nodes;
    id_list pool;
    uint32_t *slots;
    uint32_t mask;
    uint32_t room; /* how many more slots may be filled */
} node_store;

/* A node that is being looked for. `wide` is set only under HEAD_WIDE, and is not in the store. */
typedef struct {
    uint32_t head, first, second, hash;
    id_span wide;
} node_key;

HOT uint32_t head_make(symbol label, uint32_t child_count) {
    return label | (child_count > INLINE_CHILDREN ? HEAD_WIDE : child_count << LABEL_BITS);
}

HOT id_span record_children(const node_record *record, const uint32_t *pool) {
    if (record->head & HEAD_WIDE)
        return (id_span){pool + record->children[0], record->children[1]};
    return (id_span){record->children, record->head >> LABEL_BITS & 3};
}

HOT uint32_t narrow_hash(uint32_t head, uint32_t first, uint32_t second) {
    uint64_t hash = ((uint64_t)first << 32 | second) * 0x9e3779b97f4a7c15U;
    return (uint32_t)((hash ^ hash >> 32 ^ head) * 0xd6e8feb86659fd93U >> 32);
}

HOT node_key narrow_key(uint32_t head, uint32_t first, uint32_t second) {
    return (node_key){head, first, second, narrow_hash(head, first, second), {NULL, 0}};
}

node_key key_make(symbol label, id_span children);
/* Whether the node has the children of a wide key. */
bool store_has_children(const node_store *store, node_id node, id_span children);

HOT void store_prefetch(const node_store *store, uint32_t hash) {
    __builtin_prefetch(&store->slots[hash & store->mask]);
}

/* Returns the live node with that key, or NO_ID. `slot` is where it is, or where it would go. */
HOT node_id store_probe(const node_store *store, node_key key, uint32_t *slot) {
    uint32_t mask = store->mask;
    for (uint32_t at = key.hash & mask;; at = (at + 1) & mask) {
        uint32_t entry = store->slots[at];
        *slot = at;
        if (!entry)
            return NO_ID;
        if ((entry ^ key.hash) > mask)
            continue;
        node_id node = (entry & mask) - 1;
        const node_record *record = &store->nodes.items[node];
        if (record->head == key.head &&
            (key.head & HEAD_WIDE
                 ? store_has_children(store, node, key.wide)
                 : record->children[0] == key.first && record->children[1] == key.second))
            return node;
    }
}

HOT void store_fill(node_store *store, uint32_t slot, uint32_t hash, node_id node) {
    store->slots[slot] = (hash & ~store->mask) | (node + 1);
    store->room--;
}

/* Appends a node as its own owner, without entering it in the table. Needs `store_reserve`. */
HOT node_id store_append(node_store *store, node_key key) {
    node_id node = store->nodes.count++;
    if (key.head & HEAD_WIDE) {
        key.first = store->pool.count;
        key.second = key.wide.count;
        array_append(&store->pool, key.wide);
    }
    store->nodes.items[node] = (node_record){key.head, {key.first, key.second}, node};
    return node;
}

/* Makes room to append `count` nodes and fill as many slots, which moves every slot. If `cancel` is
 * raised the room is there, but the table may have forgotten nodes. */
void store_reserve(node_store *store, uint32_t count, cancel_flag cancel);

node_store store_copy(const node_store *store);
void store_free(node_store *store);

void sort_ids(uint32_t *ids, uint32_t count);

static inline bool spans_equal(id_span left, id_span right) {
    return left.count == right.count &&
           (!left.count || !memcmp(left.items, right.items, left.count * sizeof *left.items));
}

/* Gives an array that shares its items with another a copy of its own. */
#define array_unshare(array)                                                                       \
    ((array)->items = duplicate((array)->items, (array)->count, sizeof *(array)->items),           \
     (void)((array)->capacity = (array)->count))

#endif
