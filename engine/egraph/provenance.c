#include "engine/egraph/graph.h"

static const origin unrecorded = {.rule = RULE_UNRECORDED};

static bool origins_equal(origin left, origin right) {
    return left.rule == right.rule && left.iteration == right.iteration &&
           left.reversed == right.reversed;
}

void graph_begin(egraph *graph, origin cause) {
    graph->rebuilt = false;
    journal *history = &graph->history;
    if (!graph->settings.provenance && cause.rule >= RULE_LIMIT) {
        history->unions_end = 0;
        return;
    }
    if (!graph->settings.provenance && history->eras.count &&
        array_last(&history->eras).cause.iteration != cause.iteration)
        history->eras.count = history->unions.count = 0;
    era next = {cause, egraph_id_limit(graph), history->unions.count};
    if (history->eras.count) {
        era last = array_last(&history->eras);
        if (origins_equal(last.cause, cause))
            return;
        if (last.first_node == next.first_node && last.first_union == next.first_union)
            history->eras.count--;
    }
    array_push(&history->eras, next);
    history->unions_end =
        graph->settings.provenance ? UINT32_MAX : history->unions.count + UNIONS_NOTED;
}

origin egraph_origin(const egraph *graph, node_id node) {
    assert(node < egraph_id_limit(graph));
    if (!graph->settings.provenance)
        return unrecorded;
    const era *eras = graph->history.eras.items;
    uint32_t low = 0, high = graph->history.eras.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (eras[middle].first_node <= node)
            low = middle;
        else
            high = middle;
    }
    return eras[low].cause;
}

static void export_nodes(const egraph *graph, egraph_image *out) {
    EACH(node, graph->store.nodes) {
        id_span children = egraph_children(graph, node);
        array_push(&out->nodes, (node_image){egraph_symbol(graph, node), out->children.count,
                                             children.count, egraph_origin(graph, node)});
        array_append(&out->children, children);
    }
    const journal *history = &graph->history;
    for (uint32_t i = history->renamings.count; i-- > 0;) {
        renaming undone = history->renamings.items[i];
        const node_image *node = &out->nodes.items[undone.node];
        for (uint32_t k = 0; k < node->child_count; k++)
            out->children.items[node->first_child + k] =
                history->former_children.items[undone.first_child + k];
    }
}

static void export_unions(const journal *history, egraph_image *out) {
    const era *present = history->eras.items;
    EACH(i, history->unions) {
        while (present < &array_last(&history->eras) && present[1].first_union <= i)
            present++;
        node_pair pair = history->unions.items[i];
        array_push(&out->equalities, (equality){pair.left, pair.right, present->cause});
    }
}

void egraph_export(const egraph *graph, egraph_image *out) {
    *out = (egraph_image){0};
    export_nodes(graph, out);
    if (graph->settings.provenance) {
        export_unions(&graph->history, out);
        return;
    }
    EACH(node, graph->store.nodes)
        if (egraph_find(graph, node) != node)
            array_push(&out->equalities, (equality){egraph_find(graph, node), node, unrecorded});
}

void egraph_rewrites_of(const egraph *graph, uint32_t iteration, equality_list *out) {
    const journal *history = &graph->history;
    EACH(at, history->eras) {
        era span = history->eras.items[at];
        uint32_t end = at + 1 < history->eras.count ? history->eras.items[at + 1].first_union
                                                    : history->unions.count;
        for (uint32_t i = span.first_union;
             span.cause.iteration == iteration && span.cause.rule < RULE_LIMIT && i < end; i++)
            array_push(out, (equality){history->unions.items[i].left,
                                       history->unions.items[i].right, span.cause});
    }
}

void egraph_image_free(egraph_image *image) {
    array_free(&image->nodes, &image->children, &image->equalities);
}

static bool import_node(egraph *graph, const egraph_image *image, node_id id) {
    const node_image *node = &image->nodes.items[id];
    if (node->label > LABEL_MASK || node->first_child > image->children.count ||
        node->child_count > image->children.count - node->first_child)
        return false;
    id_span children = {node->child_count ? image->children.items + node->first_child : NULL,
                        node->child_count};
    EACH(i, children)
        if (children.items[i] >= id)
            return false;
    graph_begin(graph, node->cause);
    if (graph->settings.provenance) {
        array_push(&graph->history.renamings, (renaming){id, graph->history.former_children.count});
        array_append(&graph->history.former_children, children);
    }
    graph_append(graph, graph_canonical_key(graph, node->label, children));
    return true;
}

/* Makes each union as soon as its nodes exist, so that the analysis knows at least as much of a
 * node's children as it did when the node was first added. */
static bool import_unions(egraph *graph, const egraph_image *image, uint32_t *done) {
    for (; *done < image->equalities.count; ++*done) {
        const equality *next = &image->equalities.items[*done];
        if (GREATER(next->left, next->right) >= egraph_id_limit(graph))
            break;
        graph_begin(graph, next->cause);
        if (graph_join(graph, next->left, next->right) != JOIN_DONE)
            return false;
    }
    return true;
}

bool egraph_import(egraph *graph, const egraph_image *image) {
    assert(!egraph_id_limit(graph));
    graph_reserve(graph, image->nodes.count, NULL);
    uint32_t done = 0, iteration = 0;
    EACH(node, image->nodes)
        if (!import_node(graph, image, node) || !import_unions(graph, image, &done))
            return false;
    if (done < image->equalities.count)
        return false;
    EACH(i, graph->history.eras)
        iteration = GREATER(iteration, graph->history.eras.items[i].cause.iteration);
    graph_begin(graph, (origin){.rule = RULE_CONGRUENCE, .iteration = iteration});
    EACH(node, image->nodes)
        graph_repair(graph, node);
    return graph_rebuild(graph, iteration, NULL);
}
