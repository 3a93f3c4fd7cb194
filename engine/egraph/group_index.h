/* Finds the nodes of a large group that have a given child, without a scan of the group. Private to
 * the e-graph core. */
#pragma once

#include "engine/egraph/snapshot.h"

enum {
    INDEXED_GROUP = 16 /* from this size, sorting a group once is faster than scanning it often */
};

typedef struct {
    class_id child;
    uint32_t place;
} child_use;

/* Starts zeroed, and takes in each group when it is first asked about. */
typedef struct {
    child_use
        *uses; /* INLINE_CHILDREN for each place, in order of child and place within a group */
    bool *is_sorted; /* by a group's first place */
} group_index;

typedef struct {
    const child_use *begin, *end;
} use_run;

/* The uses of a child by the group's nodes that have at most INLINE_CHILDREN, and perhaps by
 * others, in order of place. A node that has the child twice is there twice. */
use_run group_index_find(group_index *index, const snapshot *view, place_run group, class_id child);
void group_index_free(group_index *index);
