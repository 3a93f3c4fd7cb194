/* Adds the right sides of a pattern rule's matches, a batch at a time. */
#include "engine/egraph/apply.h"
#include "engine/egraph/right_side.h"

typedef struct {
    const application *work;
    right_side side;
    bool fired[MATCH_BATCH];
    bool refused;
} batch;

static void blame_row(batch *rows, uint32_t index) {
    if (rows->refused)
        return;
    rows->refused = true;
    for (uint32_t variable = 0; variable < PATTERN_VARIABLE_LIMIT; variable++) {
        id_span bound = match_binding(rows->side.matches, side_row(&rows->side, index), variable);
        rows->work->result->culprit_bindings[variable] = bound.count ? bound.items[0] : NO_ID;
    }
    application_blame(rows->work, side_row(&rows->side, index)[ROW_NODE]);
}

/* A new root goes straight into the matched class. Other nodes are no firing, as two matches may
 * share the making of one right side. */
HOT void note_new(batch *rows, bool is_root, uint32_t index, node_id node) {
    if (!is_root || rows->refused)
        return;
    rows->fired[index] = true;
    const uint32_t *row = side_row(&rows->side, index);
    if (graph_adopt(rows->work->graph, row[ROW_NODE], row[ROW_OWNER], node) == JOIN_REFUSED)
        blame_row(rows, index);
}

static void rename_probes(egraph *graph, probe_list *probes) {
    EACH(i, *probes) {
        uint32_t row = probes->rows[i];
        set_probe(probes, &graph->store, row,
                  pair_key(probes->head, probes->sorted, graph_rename(graph, probes->firsts[row]),
                           graph_rename(graph, probes->seconds[row])));
    }
    EACH(i, *probes)
        store_guess(&graph->store, probes->hashes[probes->rows[i]]);
}

/* Finds or adds each node. Those that are missing and have an absorbed child stay in the list. */
HOT void run_probes(batch *rows, probe_list *probes, bool is_root) {
    egraph *graph = rows->work->graph;
    uint32_t *found = rows->side.classes[probes->part];
    uint32_t count = probes->count, kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = probes->rows[i], slot;
        node_key key = probe_key(probes, row);
        node_id node = store_probe(&graph->store, key, &slot);
        if (node != NO_ID) {
            found[row] = is_root ? node : graph_former_class(graph, node);
        } else if (is_absorbed(graph, key.first) || is_absorbed(graph, key.second)) {
            graph_prefetch(graph, is_absorbed(graph, key.first) ? key.first : key.second);
            probes->rows[kept++] = row;
        } else {
            store_fill(&graph->store, slot, key.hash, graph->store.nodes.count);
            found[row] = graph_append(graph, key);
            note_new(rows, is_root, row, found[row]);
        }
    }
    probes->count = kept;
}

/* As `graph_intern` for each row: first by the children's former names, then by their present. */
HOT void build_narrow(batch *rows, uint32_t part, bool is_root) {
    egraph *graph = rows->work->graph;
    probe_list probes;
    graph_reserve(graph, rows->side.count, rows->work->plan->cancel);
    side_guess(&rows->side, graph, part, is_root, &probes);
    while (probes.count) {
        run_probes(rows, &probes, is_root);
        rename_probes(graph, &probes);
    }
}

static void build_variadic(batch *rows, uint32_t part, bool is_root) {
    egraph *graph = rows->work->graph;
    EACH(i, rows->side) {
        node_id limit = egraph_id_limit(graph);
        node_id node = graph_intern(graph, rows->side.right->parts.items[part].value,
                                    side_children(&rows->side, part, i), rows->work->plan->cancel);
        rows->side.classes[part][i] = is_root ? node : graph_former_class(graph, node);
        if (node == limit)
            note_new(rows, is_root, i, node);
    }
}

static void build_part(batch *rows, uint32_t part, bool is_root) {
    if (rows->side.right->parts.items[part].kind != PATTERN_NODE)
        return;
    if (!side_is_narrow(&rows->side, part))
        build_variadic(rows, part, is_root);
    else if (is_root)
        build_narrow(rows, part, true);
    else
        build_narrow(rows, part, false);
}

static void join_roots(batch *rows, column roots) {
    egraph *graph = rows->work->graph;
    uint32_t apart[MATCH_BATCH] = {0}, count = 0;
    column owners = {side_row(&rows->side, 0) + ROW_OWNER, rows->side.matches->width};
    for (uint32_t i = 0, end = rows->side.count; i < end; i++) {
        class_id owner = graph->store.nodes.items[roots.items[i * roots.stride]].owner;
        apart[count] = i;
        count += owner != owners.items[i * owners.stride];
    }
    for (uint32_t k = 0; k < count && !rows->refused; k++) {
        const uint32_t *row = side_row(&rows->side, apart[k]);
        node_id root = roots.items[apart[k] * roots.stride];
        if (graph_rename(graph, row[ROW_OWNER]) == graph_find(graph, root))
            continue;
        rows->fired[apart[k]] = true;
        rows->work->tally->merges++;
        if (graph_join(graph, row[ROW_NODE], root) == JOIN_REFUSED)
            blame_row(rows, apart[k]);
    }
}

static bool apply_batch(batch *rows) {
    const application *work = rows->work;
    uint32_t root = rows->side.right->parts.count - 1, before = work->graph->store.live_count,
             fired = 0;
    memset(rows->fired, 0, sizeof rows->fired);
    for (uint32_t part = 0; part <= root; part++)
        build_part(rows, part, part == root);
    join_roots(rows, side_column(&rows->side, SPAN(root), 0));
    for (uint32_t i = 0; i < MATCH_BATCH; i++)
        fired += rows->fired[i];
    work->tally->fired += fired;
    work->tally->no_ops += rows->side.count - fired;
    work->tally->added += work->graph->store.live_count - before;
    return !rows->refused;
}

/* Whether a full batch is sure to leave the graph short of its limits. */
static bool has_room(const batch *rows) {
    enum { NODE_BYTES_BOUND = 128 };
    const iteration_plan *plan = rows->work->plan;
    const egraph *graph = rows->work->graph;
    size_t nodes = (size_t)MATCH_BATCH * rows->side.right->parts.count;
    size_t bytes = nodes * (NODE_BYTES_BOUND + rows->side.matches->longest_run * sizeof(class_id));
    return (!plan->node_limit || graph->store.live_count + nodes < plan->node_limit) &&
           (!plan->byte_limit || egraph_bytes(graph) + bytes < plan->byte_limit);
}

/* Applies the rows from `first` up to `end`: together, or one by one if a limit is near. */
static bool apply_rows(batch *rows, uint32_t end) {
    rows->side.count = has_room(rows) ? end - rows->side.first : 1;
    for (; rows->side.first < end; rows->side.first += rows->side.count)
        if (!apply_batch(rows) || !application_may_go_on(rows->work))
            return false;
    return true;
}

bool apply_matches(const application *work, const pattern *right, const match_table *matches) {
    if (!matches->count && !matches->passed_over)
        return true;
    if (!application_may_go_on(work))
        return false;
    graph_begin(work->graph, work->cause);
    batch rows = {.work = work, .side = side_create(right, matches)};
    bool go_on = true;
    while (go_on && rows.side.first < matches->count)
        go_on = apply_rows(&rows, LESSER(rows.side.first + MATCH_BATCH, matches->count));
    side_free(&rows.side);
    return go_on;
}
