#include "engine/egraph/offers.h"

static part_id canonical_part(const proposals *offers, part_id part) {
    return part_is_draft(part) ? part : egraph_find(offers->graph, part);
}

part_id proposal_draft(proposals *offers, symbol label, id_span children) {
    array_reserve(&offers->scratch, children.count);
    uint32_t *parts = offers->scratch.items, slot;
    bool on_drafts = false;
    EACH(i, children) {
        parts[i] = canonical_part(offers, children.items[i]);
        on_drafts |= part_is_draft(parts[i]);
    }
    if (is_commutative(offers->graph, label))
        sort_ids(parts, children.count);
    node_key key = key_make(label, (id_span){parts, children.count});
    node_id node = on_drafts ? NO_ID : store_probe(&offers->graph->store, key, &slot);
    offers->last_found = node + 1;
    if (node != NO_ID)
        return offers->graph->store.nodes.items[node].owner;
    store_reserve(&offers->drafts, 1, offers->cancel);
    node = store_probe(&offers->drafts, key, &slot);
    if (node == NO_ID) {
        node = store_append(&offers->drafts, key);
        store_fill(&offers->drafts, slot, key.hash, node);
    }
    return DRAFT_BASE + node;
}

symbol proposal_symbol(const proposals *offers, part_id draft) {
    assert(part_is_draft(draft));
    return offers->drafts.nodes.items[draft - DRAFT_BASE].head & LABEL_MASK;
}

id_span proposal_children(const proposals *offers, part_id draft) {
    assert(part_is_draft(draft));
    return record_children(&offers->drafts.nodes.items[draft - DRAFT_BASE],
                           offers->drafts.pool.items);
}

static void report(proposals *offers, offer made) {
    if (!proposals_closed(offers))
        offers->closed = !offers->take(offers, made, offers->context);
}

bool propose(proposals *offers, node_id matched, part_id right) {
    assert(matched != NO_ID && right != NO_ID);
    right = canonical_part(offers, right);
    node_id root = offers->last_found - 1;
    offers->last_found = 0;
    if (root != NO_ID && egraph_find(offers->graph, root) != right)
        root = NO_ID;
    report(offers, (offer){matched, right, NULL, root});
    return !proposals_closed(offers);
}

void proposal_reject(proposals *offers, node_id matched, const char *reason) {
    assert(reason);
    report(offers, (offer){matched, NO_ID, reason, NO_ID});
}

void proposals_follow(proposals *offers, const match *found) {
    offers->found = found;
}

bool proposals_closed(const proposals *offers) {
    return offers->closed || cancelled(offers->cancel);
}

void proposals_free(proposals *offers) {
    store_free(&offers->drafts);
    array_free(&offers->scratch);
}

proposals *proposals_create(const egraph *graph) {
    return duplicate(&(proposals){.graph = graph, .closed = true}, 1, sizeof(proposals));
}

void proposals_destroy(proposals *drafts) {
    proposals_free(drafts);
    free(drafts);
}
