/* The live nodes of a rebuilt graph, laid out for matching. Private to the e-graph core. Nothing in
 * it points into the graph, so matches can be applied while the search goes on. */
#pragma once

#include "engine/egraph/graph.h"

enum {
    LARGE_GROUP = 8 /* from this size, looking a node up is faster than a scan of its group */
};

/* A class's nodes with one operator are a group: a run of records. */
typedef struct {
    uint32_t operators; /* a bit for each that the class has */
    uint32_t first_group;
} class_entry;

/* A node, by the place of its record. */
typedef struct {
    uint32_t place;
    node_id node;
} root_entry;

typedef struct {
    /* By class, then operator, then age. It has a table only if some group is large. */
    node_store store;
    bool *fresh;          /* by place: the last iteration did not see the node as it is */
    class_entry *classes; /* by id */
    id_list group_starts; /* with the end of the last group */
    root_entry *roots;    /* by operator, then class, then age */
    uint32_t root_starts[OPERATOR_LIMIT + 1];
    uint32_t commutative;
    uint32_t most_children; /* of any node */
} snapshot;

/* The snapshot is incomplete if `cancel` is raised. */
snapshot snapshot_take(const egraph *graph, cancel_flag cancel);
void snapshot_free(snapshot *view);

typedef struct {
    uint32_t begin, end;
} place_run;

HOT place_run snapshot_group(const snapshot *view, class_id owner, uint32_t kind) {
    class_entry entry = view->classes[owner];
    if (!(entry.operators >> kind & 1))
        return (place_run){0, 0};
    const uint32_t *start = &view->group_starts.items[entry.first_group];
    for (uint32_t before = entry.operators & ((1U << kind) - 1); before; before &= before - 1)
        start++;
    return (place_run){start[0], start[1]};
}
