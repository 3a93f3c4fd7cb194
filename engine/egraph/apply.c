/* Right sides are built for a batch of matches at once, one part of the pattern after another, so
 * that the table slots of a whole batch are on their way from memory before the first is needed. */
#include "engine/egraph/apply.h"

typedef struct {
    const application *work;
    const pattern *right;
    const match_table *matches;
    uint32_t first, count;            /* the rows in hand */
    uint32_t (*classes)[MATCH_BATCH]; /* by part, then row */
    bool fired[MATCH_BATCH];
    id_list children;
} batch;

/* One value for each row of a batch. */
typedef struct {
    const uint32_t *items;
    size_t stride;
} column;

iteration_outcome limit_reached(const egraph *graph, const iteration_plan *plan) {
    if (plan->node_limit && graph->live_count >= plan->node_limit)
        return ITERATION_NODE_LIMIT;
    if (plan->byte_limit && egraph_bytes(graph) >= plan->byte_limit)
        return ITERATION_BYTE_LIMIT;
    return ITERATION_GREW;
}

static bool may_apply(const application *work) {
    work->result->outcome = cancelled(work->plan->cancel) ? ITERATION_CANCELLED
                                                          : limit_reached(work->graph, work->plan);
    return work->result->outcome == ITERATION_GREW;
}

static bool blame(const application *work, node_id matched) {
    work->result->outcome = ITERATION_UNSOUND;
    work->result->culprit = work->cause;
    work->result->culprit_node = matched;
    return false;
}

static bool blame_row(const batch *rows, const uint32_t *row) {
    for (uint32_t variable = 0; variable < PATTERN_VARIABLE_LIMIT; variable++) {
        id_span bound = match_binding(rows->matches, row, variable);
        rows->work->result->culprit_bindings[variable] = bound.count ? bound.items[0] : NO_ID;
    }
    return blame(rows->work, row[ROW_NODE]);
}

/* Makes the root of a right side equal to the matched node, whose class was `owner`. */
HOT join_result equate(const application *work, node_id matched, class_id owner, node_id root,
                       bool is_new) {
    egraph *graph = work->graph;
    if (is_new)
        return graph_adopt(graph, matched, owner, root) ? JOIN_DONE : JOIN_REFUSED;
    if (graph->store.nodes.items[root].owner == owner)
        return JOIN_NEEDLESS;
    join_result joined = graph_join(graph, matched, root);
    work->tally->merges += joined == JOIN_DONE;
    return joined;
}

/* Takes note of the node that a part came to in one row. */
HOT bool settle(batch *rows, uint32_t part, bool is_root, uint32_t index, node_id node,
                bool is_new) {
    rows->fired[index] |= is_new;
    if (!is_root) {
        rows->classes[part][index] = rows->work->graph->store.nodes.items[node].owner;
        return true;
    }
    const uint32_t *row = match_row(rows->matches, rows->first + index);
    join_result joined = equate(rows->work, row[ROW_NODE], row[ROW_OWNER], node, is_new);
    rows->fired[index] |= joined == JOIN_DONE;
    return joined != JOIN_REFUSED || blame_row(rows, row);
}

static column column_of(const batch *rows, id_span parts, uint32_t index) {
    static const uint32_t unused = 0;
    if (index >= parts.count)
        return (column){&unused, 0};
    const pattern_part *part = &rows->right->parts.items[parts.items[index]];
    if (part->kind == PATTERN_NODE)
        return (column){rows->classes[parts.items[index]], 1};
    return (column){match_row(rows->matches, rows->first) + ROW_VARIABLES + part->value,
                    rows->matches->width};
}

HOT node_key pair_key(uint32_t head, bool sorted, class_id first, class_id second) {
    return sorted ? narrow_key(head, LESSER(first, second), GREATER(first, second))
                  : narrow_key(head, first, second);
}

/* As `graph_intern`, for a narrow key and with room reserved. */
HOT node_id intern_pair(egraph *graph, node_key key, bool sorted) {
    uint32_t slot;
    node_id node = store_probe(&graph->store, key, &slot);
    if (node != NO_ID)
        return node;
    if (is_absorbed(graph, key.first) || is_absorbed(graph, key.second)) {
        key =
            pair_key(key.head, sorted, graph_find(graph, key.first), graph_find(graph, key.second));
        node = store_probe(&graph->store, key, &slot);
        if (node != NO_ID)
            return node;
    }
    store_fill(&graph->store, slot, key.hash, graph->store.nodes.count);
    return graph_append(graph, key);
}

HOT bool build_narrow(batch *rows, uint32_t part, bool is_root) {
    egraph *graph = rows->work->graph;
    id_span parts = pattern_children(rows->right, part);
    uint32_t head = head_make(rows->right->parts.items[part].value, parts.count);
    bool sorted = parts.count == INLINE_CHILDREN && is_commutative(graph, head);
    column first = column_of(rows, parts, 0), second = column_of(rows, parts, 1);
    uint32_t count = rows->count;
    graph_reserve(graph, count, rows->work->plan->cancel);
    node_key keys[MATCH_BATCH];
    for (uint32_t i = 0; i < count; i++) {
        keys[i] =
            pair_key(head, sorted, first.items[i * first.stride], second.items[i * second.stride]);
        store_prefetch(&graph->store, keys[i].hash);
    }
    for (uint32_t i = 0; i < count; i++) {
        node_id limit = graph->store.nodes.count;
        node_id node = intern_pair(graph, keys[i], sorted);
        if (!settle(rows, part, is_root, i, node, node == limit))
            return false;
    }
    return true;
}

static void gather_children(batch *rows, id_span parts, uint32_t index) {
    const uint32_t *row = match_row(rows->matches, rows->first + index);
    rows->children.count = 0;
    EACH(i, parts) {
        const pattern_part *part = &rows->right->parts.items[parts.items[i]];
        id_span classes = part->kind == PATTERN_NODE
                              ? (id_span){&rows->classes[parts.items[i]][index], 1}
                              : match_binding(rows->matches, row, part->value);
        array_append(&rows->children, classes);
    }
}

static bool build_variadic(batch *rows, uint32_t part, bool is_root) {
    egraph *graph = rows->work->graph;
    EACH(i, *rows) {
        gather_children(rows, pattern_children(rows->right, part), i);
        node_id limit = egraph_id_limit(graph);
        node_id node = graph_intern(graph, rows->right->parts.items[part].value,
                                    SPAN_OF(rows->children), rows->work->plan->cancel);
        if (!settle(rows, part, is_root, i, node, node == limit))
            return false;
    }
    return true;
}

static bool is_narrow(const pattern *shape, uint32_t part) {
    id_span children = pattern_children(shape, part);
    EACH(i, children)
        if (shape->parts.items[children.items[i]].kind == PATTERN_REST)
            return false;
    return children.count <= INLINE_CHILDREN;
}

static bool build_root(batch *rows, uint32_t root) {
    if (rows->right->parts.items[root].kind == PATTERN_NODE)
        return is_narrow(rows->right, root) ? build_narrow(rows, root, true)
                                            : build_variadic(rows, root, true);
    column bound = column_of(rows, SPAN(root), 0);
    EACH(i, *rows)
        if (!settle(rows, root, true, i, bound.items[i * bound.stride], false))
            return false;
    return true;
}

static bool apply_batch(batch *rows) {
    const application *work = rows->work;
    uint32_t root = rows->right->parts.count - 1, before = work->graph->live_count, fired = 0;
    memset(rows->fired, 0, sizeof rows->fired);
    for (uint32_t part = 0; part < root; part++) {
        if (rows->right->parts.items[part].kind != PATTERN_NODE)
            continue;
        if (is_narrow(rows->right, part))
            build_narrow(rows, part, false);
        else
            build_variadic(rows, part, false);
    }
    bool sound = build_root(rows, root);
    EACH(i, *rows)
        fired += rows->fired[i];
    work->tally->fired += fired;
    work->tally->no_ops += rows->count - fired;
    work->tally->added += work->graph->live_count - before;
    return sound;
}

/* How many matches can be applied together with no limit reached before the last of them. */
static uint32_t safe_count(const batch *rows) {
    enum {
        NODE_BYTES_BOUND = 128
    };
    const iteration_plan *plan = rows->work->plan;
    const egraph *graph = rows->work->graph;
    size_t count = MATCH_BATCH, parts = rows->right->parts.count;
    if (plan->node_limit)
        count = LESSER(count, (plan->node_limit - graph->live_count) / parts);
    if (plan->byte_limit) {
        size_t part_bytes = NODE_BYTES_BOUND + rows->matches->runs.count * sizeof(class_id);
        count = LESSER(count, (plan->byte_limit - egraph_bytes(graph)) / (parts * part_bytes));
    }
    return (uint32_t)GREATER(count, 1);
}

bool apply_matches(const application *work, const pattern *right, const match_table *matches) {
    if (!matches->count)
        return true;
    graph_begin(work->graph, work->cause);
    batch rows = {.work = work, .right = right, .matches = matches};
    rows.classes = reallocate(NULL, right->parts.count, sizeof *rows.classes);
    for (; rows.first < matches->count && may_apply(work); rows.first += rows.count) {
        uint32_t safe = safe_count(&rows);
        rows.count = LESSER(safe, matches->count - rows.first);
        if (!apply_batch(&rows))
            break;
    }
    free(rows.classes);
    array_free(&rows.children);
    return work->result->outcome == ITERATION_GREW;
}

typedef struct {
    const application *work;
    const proposals *offers;
    node_id *nodes; /* by draft: what it became, or NO_ID */
    id_list pending, children;
} draft_builder;

/* Gathers the classes of a draft's children, or else makes those that have none yet pending. */
static bool gather_drafted(draft_builder *builder, part_id draft) {
    id_span parts = proposal_children(builder->offers, draft);
    uint32_t waiting = builder->pending.count;
    builder->children.count = 0;
    EACH(i, parts) {
        part_id part = parts.items[i];
        node_id node = part_is_draft(part) ? builder->nodes[part - DRAFT_BASE] : part;
        if (node == NO_ID)
            array_push(&builder->pending, part);
        else
            array_push(&builder->children, builder->work->graph->store.nodes.items[node].owner);
    }
    return builder->pending.count == waiting;
}

static node_id build_draft(draft_builder *builder, part_id root) {
    array_push(&builder->pending, root);
    while (builder->pending.count) {
        part_id draft = array_last(&builder->pending);
        node_id *node = &builder->nodes[draft - DRAFT_BASE];
        if (*node != NO_ID)
            builder->pending.count--;
        else if (gather_drafted(builder, draft))
            *node = graph_intern(builder->work->graph, proposal_symbol(builder->offers, draft),
                                 SPAN_OF(builder->children), builder->work->plan->cancel);
    }
    return builder->nodes[root - DRAFT_BASE];
}

static bool apply_offer(draft_builder *builder, offer made) {
    const application *work = builder->work;
    node_id limit = egraph_id_limit(work->graph);
    node_id root = part_is_draft(made.right) ? build_draft(builder, made.right) : made.right;
    uint32_t added = egraph_id_limit(work->graph) - limit;
    class_id owner = work->graph->store.nodes.items[made.matched].owner;
    join_result joined =
        equate(work, made.matched, owner, root, added && root == limit + added - 1);
    bool fired = added || joined == JOIN_DONE;
    work->tally->added += added;
    work->tally->fired += fired;
    work->tally->no_ops += !fired;
    return joined != JOIN_REFUSED || blame(work, made.matched);
}

bool apply_offers(const application *work, const proposals *offers, const offer_list *made) {
    if (!made->count)
        return true;
    graph_begin(work->graph, work->cause);
    draft_builder builder = {.work = work, .offers = offers};
    builder.nodes = reallocate(NULL, offers->drafts.nodes.count, sizeof *builder.nodes);
    memset(builder.nodes, 0xff, offers->drafts.nodes.count * sizeof *builder.nodes);
    EACH(i, *made)
        if (!may_apply(work) || !apply_offer(&builder, made->items[i]))
            break;
    free(builder.nodes);
    array_free(&builder.pending);
    array_free(&builder.children);
    return work->result->outcome == ITERATION_GREW;
}
