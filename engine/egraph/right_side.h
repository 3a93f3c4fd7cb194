/* Works out a rule's right side for a batch of matches at once, one part of the pattern after
 * another, so that what the whole batch needs is on its way from memory before the first row uses
 * it. Private to the e-graph core. */
#pragma once

#include "engine/egraph/matcher.h"

typedef struct {
    const pattern *right;
    const match_table *matches;
    uint32_t first, count;            /* the rows in hand */
    uint32_t (*classes)[MATCH_BATCH]; /* by part, then row; a root that is being added has nodes */
    id_list children;
} right_side;

/* One value for each row of a batch. */
typedef struct {
    const uint32_t *items;
    size_t stride;
} column;

/* The narrow nodes that some rows of a batch want for one part. */
typedef struct {
    uint32_t part, head;
    bool sorted;
    uint32_t count, rows[MATCH_BATCH]; /* those that have no node yet */
    uint32_t firsts[MATCH_BATCH], seconds[MATCH_BATCH], hashes[MATCH_BATCH]; /* by row */
} probe_list;

/* With no rows in hand. */
right_side side_create(const pattern *right, const match_table *matches);
void side_free(right_side *side);

HOT const uint32_t *side_row(const right_side *side, uint32_t index) {
    return match_row(side->matches, side->first + index);
}

/* The classes of one of `parts`, which is not a rest; zeros if `index` is past their end. */
column side_column(const right_side *side, id_span parts, uint32_t index);
/* The classes under a part in one row. Valid until the next call. */
id_span side_children(right_side *side, uint32_t part, uint32_t row);
bool side_is_narrow(const right_side *side, uint32_t part);

HOT void set_probe(probe_list *probes, const node_store *store, uint32_t row, node_key key) {
    probes->firsts[row] = key.first;
    probes->seconds[row] = key.second;
    probes->hashes[row] = key.hash;
    store_prefetch(store, key.hash);
}

HOT node_key probe_key(const probe_list *probes, uint32_t row) {
    /* The mask changes nothing, but lets the compiler drop the code for wide keys. */
    return (node_key){probes->head & ~(uint32_t)HEAD_WIDE, probes->firsts[row],
                      probes->seconds[row], probes->hashes[row], EMPTY_SPAN};
}

/* Fills in a narrow part's former class, or its node, in the rows where the table suggests it at
 * once, and leaves the other rows in `probes`. */
void side_guess(right_side *side, const egraph *graph, uint32_t part, bool as_nodes,
                probe_list *probes);

/* The classes that hold the right sides of the rows in hand in a rebuilt graph, or NO_ID. */
column side_lookup(right_side *side, const egraph *graph);
