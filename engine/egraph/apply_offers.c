/* Adds the drafts under a dynamic rule's offers, without recursion. */
#include "engine/egraph/apply.h"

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
            array_push(&builder->children, graph_former_class(builder->work->graph, node));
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
    bool root_is_new = added && root == limit + added - 1;
    join_result joined = root_is_new ? graph_adopt(work->graph, made.matched,
                                                   graph_find(work->graph, made.matched), root)
                                     : graph_join(work->graph, made.matched, root);
    work->tally->merges += !root_is_new && joined == JOIN_DONE;
    bool fired = added || joined == JOIN_DONE;
    work->tally->added += added;
    work->tally->fired += fired;
    work->tally->no_ops += !fired;
    if (joined == JOIN_REFUSED)
        application_blame(work, made.matched);
    return joined != JOIN_REFUSED;
}

bool apply_offers(const application *work, const proposals *offers, const offer_list *made) {
    if (!made->count)
        return true;
    graph_begin(work->graph, work->cause);
    draft_builder builder = {.work = work, .offers = offers};
    builder.nodes = reallocate(NULL, offers->drafts.nodes.count, sizeof *builder.nodes);
    memset(builder.nodes, 0xff, offers->drafts.nodes.count * sizeof *builder.nodes);
    EACH(i, *made)
        if (!application_may_go_on(work) || !apply_offer(&builder, made->items[i]))
            break;
    free(builder.nodes);
    array_free(&builder.pending, &builder.children);
    return work->result->outcome == ITERATION_GREW;
}
