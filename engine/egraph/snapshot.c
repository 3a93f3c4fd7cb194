#include "engine/egraph/snapshot.h"

typedef struct {
    snapshot *view;
    const egraph *graph;
    uint32_t next_root[OPERATOR_LIMIT];
    uint32_t next_place[OPERATOR_LIMIT]; /* zeroed between classes */
    uint32_t placed;
    bool any_large;
} layout;

static void count_roots(layout *work, cancel_flag cancel) {
    uint32_t *starts = work->view->root_starts;
    EACH(node, work->graph->store.nodes) {
        if (node % POLL_INTERVAL == 0 && cancelled(cancel))
            return;
        uint32_t head = work->graph->store.nodes.items[node].head;
        starts[symbol_operator(head) + 1] += !(head & HEAD_DEAD);
    }
    for (uint32_t kind = 0; kind < OPERATOR_LIMIT; kind++) {
        starts[kind + 1] += starts[kind];
        work->next_root[kind] = starts[kind];
    }
}

/* Returns the operators of the nodes, having set `next_place` to where each one's group begins. */
static uint32_t open_groups(layout *work, id_span nodes) {
    uint32_t operators = 0;
    EACH(i, nodes) {
        uint32_t kind = symbol_operator(work->graph->store.nodes.items[nodes.items[i]].head);
        operators |= 1U << kind;
        work->next_place[kind]++;
    }
    for (uint32_t left = operators; left; left &= left - 1) {
        uint32_t *place = &work->next_place[__builtin_ctz(left)], size = *place;
        array_push(&work->view->group_starts, work->placed);
        *place = work->placed;
        work->placed += size;
        work->any_large |= size >= LARGE_GROUP;
    }
    return operators;
}

static void place_class(layout *work, class_id owner) {
    snapshot *view = work->view;
    id_span nodes = egraph_class_nodes(work->graph, owner);
    class_entry *entry = &view->classes[owner];
    entry->first_group = view->group_starts.count;
    entry->operators = open_groups(work, nodes);
    EACH(i, nodes) {
        const node_record *record = &work->graph->store.nodes.items[nodes.items[i]];
        uint32_t kind = symbol_operator(record->head), place = work->next_place[kind]++;
        view->store.nodes.items[place] = *record;
        view->fresh[place] =
            nodes.items[i] >= work->graph->seen.count || !work->graph->seen.items[nodes.items[i]];
        if (record->head & HEAD_WIDE)
            view->most_children = GREATER(view->most_children, record->children[1]);
        view->roots[work->next_root[kind]++] = (root_entry){place, nodes.items[i]};
    }
    for (uint32_t left = entry->operators; left; left &= left - 1)
        work->next_place[__builtin_ctz(left)] = 0;
}

snapshot snapshot_take(const egraph *graph, cancel_flag cancel) {
    assert(graph->rebuilt);
    snapshot view = {
        .fresh = reallocate(NULL, graph->store.live_count, sizeof *view.fresh),
        .classes = reallocate(NULL, egraph_id_limit(graph), sizeof *view.classes),
        .roots = reallocate(NULL, graph->store.live_count, sizeof *view.roots),
        .most_children = INLINE_CHILDREN,
        .commutative = graph->settings.commutative,
    };
    array_reserve(&view.store.nodes, graph->store.live_count);
    array_append(&view.store.pool, graph->store.pool);
    layout work = {.view = &view, .graph = graph};
    count_roots(&work, cancel);
    for (uint32_t i = 0; i < graph->classes.count && !cancelled(cancel); i++)
        place_class(&work, graph->classes.items[i]);
    array_push(&view.group_starts, work.placed);
    view.store.live_count = view.store.nodes.count = work.placed;
    if (work.any_large)
        store_reserve(&view.store, 0, cancel);
    return view;
}

void snapshot_free(snapshot *view) {
    store_free(&view->store);
    free(view->fresh);
    free(view->classes);
    free(view->roots);
    array_free(&view->group_starts);
}
