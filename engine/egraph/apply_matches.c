/* Right sides are built for a batch of matches at once, one part of the pattern after another, so
 * that what a whole batch needs is on its way from memory before the first row uses it. */
#include "engine/egraph/apply.h"

typedef struct {
    const application *work;
    const pattern *right;
    const match_table *matches;
    uint32_t first, count;            /* the rows in hand */
    uint32_t (*classes)[MATCH_BATCH]; /* by part, then row; for the root, nodes */
    bool fired[MATCH_BATCH];
    bool refused;
    id_list children;
} batch;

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

HOT const uint32_t *row_at(const batch *rows, uint32_t index) {
    return match_row(rows->matches, rows->first + index);
}

static void blame_row(batch *rows, uint32_t index) {
    if (rows->refused)
        return;
    rows->refused = true;
    for (uint32_t variable = 0; variable < PATTERN_VARIABLE_LIMIT; variable++) {
        id_span bound = match_binding(rows->matches, row_at(rows, index), variable);
        rows->work->result->culprit_bindings[variable] = bound.count ? bound.items[0] : NO_ID;
    }
    application_blame(rows->work, row_at(rows, index)[ROW_NODE]);
}

/* A new root goes straight into the matched class. */
HOT void note_new(batch *rows, bool is_root, uint32_t index, node_id node) {
    rows->fired[index] = true;
    if (!is_root || rows->refused)
        return;
    const uint32_t *row = row_at(rows, index);
    if (graph_adopt(rows->work->graph, row[ROW_NODE], row[ROW_OWNER], node) == JOIN_REFUSED)
        blame_row(rows, index);
}

static column column_of(const batch *rows, id_span parts, uint32_t index) {
    static const uint32_t unused = 0;
    if (index >= parts.count)
        return (column){&unused, 0};
    const pattern_part *part = &rows->right->parts.items[parts.items[index]];
    if (part->kind == PATTERN_NODE)
        return (column){rows->classes[parts.items[index]], 1};
    return (column){row_at(rows, 0) + ROW_VARIABLES + part->value, rows->matches->width};
}

HOT void set_probe(probe_list *probes, const node_store *store, uint32_t row, node_key key) {
    probes->firsts[row] = key.first;
    probes->seconds[row] = key.second;
    probes->hashes[row] = key.hash;
    store_prefetch(store, key.hash);
}

HOT void set_probes(probe_list *probes, node_store store, bool sorted, column first,
                    column second) {
    uint32_t count = probes->count, head = probes->head;
    for (uint32_t row = 0; row < count; row++)
        set_probe(probes, &store, row,
                  pair_key(head, sorted, first.items[row * first.stride],
                           second.items[row * second.stride]));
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

/* Takes the nodes that are where the table first suggests, and leaves the others in the list. This
 * is all that most probes need, and it has no branch to mispredict. */
HOT void take_guesses(const egraph *graph, probe_list *probes, bool is_root, uint32_t *found) {
    const node_store store = graph->store;
    const bool *absorbed = graph->absorbed.items;
    uint32_t count = probes->count, head = probes->head, kept = 0;
    for (uint32_t row = 0; row < count; row++)
        found[row] = store_guess(&store, probes->hashes[row]);
    for (uint32_t row = 0; row < count; row++) {
        const node_record *record = &store.nodes.items[found[row]];
        class_id owner = record->owner;
        found[row] = is_root || absorbed[found[row]] ? found[row] : owner;
        probes->rows[kept] = row;
        kept += !record_is(record, head, probes->firsts[row], probes->seconds[row]);
    }
    probes->count = kept;
}

/* Finds or adds each node. Those that are missing and have an absorbed child stay in the list. */
HOT void run_probes(batch *rows, probe_list *probes, bool is_root) {
    egraph *graph = rows->work->graph;
    uint32_t *found = rows->classes[probes->part];
    uint32_t count = probes->count, head = probes->head & ~(uint32_t)HEAD_WIDE, kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = probes->rows[i], slot;
        node_key key = {head, probes->firsts[row], probes->seconds[row], probes->hashes[row], {0}};
        node_id node = store_probe(&graph->store, key, &slot);
        if (node != NO_ID) {
            found[row] = is_root ? node : graph_former_class(graph, node);
        } else if (is_absorbed(graph, key.first) | is_absorbed(graph, key.second)) {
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
    id_span parts = pattern_children(rows->right, part);
    column first = column_of(rows, parts, 0), second = column_of(rows, parts, 1);
    probe_list probes;
    probes.part = part;
    probes.head = head_make(rows->right->parts.items[part].value, parts.count);
    probes.sorted = has_sorted_pair(graph, probes.head);
    probes.count = rows->count;
    graph_reserve(graph, probes.count, rows->work->plan->cancel);
    if (probes.sorted)
        set_probes(&probes, graph->store, true, first, second);
    else
        set_probes(&probes, graph->store, false, first, second);
    take_guesses(graph, &probes, is_root, rows->classes[part]);
    while (probes.count) {
        run_probes(rows, &probes, is_root);
        rename_probes(graph, &probes);
    }
}

static void gather_children(batch *rows, id_span parts, uint32_t index) {
    rows->children.count = 0;
    EACH(i, parts) {
        const pattern_part *part = &rows->right->parts.items[parts.items[i]];
        id_span classes = part->kind == PATTERN_NODE
                              ? (id_span){&rows->classes[parts.items[i]][index], 1}
                              : match_binding(rows->matches, row_at(rows, index), part->value);
        array_append(&rows->children, classes);
    }
}

static void build_variadic(batch *rows, uint32_t part, bool is_root) {
    egraph *graph = rows->work->graph;
    EACH(i, *rows) {
        gather_children(rows, pattern_children(rows->right, part), i);
        node_id limit = egraph_id_limit(graph);
        node_id node = graph_intern(graph, rows->right->parts.items[part].value,
                                    SPAN_OF(rows->children), rows->work->plan->cancel);
        rows->classes[part][i] = is_root ? node : graph_former_class(graph, node);
        if (node == limit)
            note_new(rows, is_root, i, node);
    }
}

static bool is_narrow(const pattern *shape, uint32_t part) {
    id_span children = pattern_children(shape, part);
    EACH(i, children)
        if (shape->parts.items[children.items[i]].kind == PATTERN_REST)
            return false;
    return children.count <= INLINE_CHILDREN;
}

static void build_part(batch *rows, uint32_t part, bool is_root) {
    if (rows->right->parts.items[part].kind != PATTERN_NODE)
        return;
    if (!is_narrow(rows->right, part))
        build_variadic(rows, part, is_root);
    else if (is_root)
        build_narrow(rows, part, true);
    else
        build_narrow(rows, part, false);
}

static void join_roots(batch *rows, column roots) {
    egraph *graph = rows->work->graph;
    uint32_t apart[MATCH_BATCH], count = 0;
    column owners = {row_at(rows, 0) + ROW_OWNER, rows->matches->width};
    for (uint32_t i = 0, end = rows->count; i < end; i++) {
        class_id owner = graph->store.nodes.items[roots.items[i * roots.stride]].owner;
        apart[count] = i;
        count += owner != owners.items[i * owners.stride];
    }
    for (uint32_t k = 0; k < count && !rows->refused; k++) {
        const uint32_t *row = row_at(rows, apart[k]);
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
    uint32_t root = rows->right->parts.count - 1, before = work->graph->store.live_count, fired = 0;
    memset(rows->fired, 0, sizeof rows->fired);
    for (uint32_t part = 0; part <= root; part++)
        build_part(rows, part, part == root);
    join_roots(rows, column_of(rows, SPAN(root), 0));
    for (uint32_t i = 0; i < MATCH_BATCH; i++)
        fired += rows->fired[i];
    work->tally->fired += fired;
    work->tally->no_ops += rows->count - fired;
    work->tally->added += work->graph->store.live_count - before;
    return !rows->refused;
}

/* Whether a full batch is sure to leave the graph short of its limits. */
static bool has_room(const batch *rows) {
    enum {
        NODE_BYTES_BOUND = 128
    };
    const iteration_plan *plan = rows->work->plan;
    const egraph *graph = rows->work->graph;
    size_t nodes = (size_t)MATCH_BATCH * rows->right->parts.count;
    size_t bytes = nodes * (NODE_BYTES_BOUND + rows->matches->longest_run * sizeof(class_id));
    return (!plan->node_limit || graph->store.live_count + nodes < plan->node_limit) &&
           (!plan->byte_limit || egraph_bytes(graph) + bytes < plan->byte_limit);
}

/* Applies the rows from `first` up to `end`: together, or one by one if a limit is near. */
static bool apply_rows(batch *rows, uint32_t end) {
    rows->count = has_room(rows) ? end - rows->first : 1;
    for (; rows->first < end; rows->first += rows->count)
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
    batch rows = {.work = work, .right = right, .matches = matches};
    rows.classes = reallocate(NULL, right->parts.count, sizeof *rows.classes);
    bool go_on = true;
    while (go_on && rows.first < matches->count)
        go_on = apply_rows(&rows, LESSER(rows.first + MATCH_BATCH, matches->count));
    free(rows.classes);
    array_free(&rows.children);
    return go_on;
}
