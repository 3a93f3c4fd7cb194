#include "engine/services/debugger/ledger.h"

static node_id leader_of(const ledger *past, node_id node) {
    while (past->entries[node].linked_at != NEVER_JOINED)
        node = past->entries[node].leader;
    return node;
}

static node_id across(const ledger *past, uint32_t edge, node_id node) {
    const equality *joint = &past->image.equalities.items[edge];
    return joint->left == node ? joint->right : joint->left;
}

/* Makes `node` the root of its proof tree, and hangs that tree on `edge`. */
static void hang(ledger *past, node_id node, uint32_t edge) {
    for (;;) {
        uint32_t former = past->entries[node].edge;
        past->entries[node].edge = edge;
        if (former == NO_ID)
            return;
        node = across(past, former, node);
        edge = former;
    }
}

static void record_union(ledger *past, uint32_t index) {
    const equality *joint = &past->image.equalities.items[index];
    node_id left = leader_of(past, joint->left), right = leader_of(past, joint->right);
    if (left == right)
        return;
    bool left_is_smaller = past->entries[left].size < past->entries[right].size;
    ledger_entry *smaller = &past->entries[left_is_smaller ? left : right];
    smaller->leader = left_is_smaller ? right : left;
    smaller->linked_at = index + 1;
    past->entries[smaller->leader].size += smaller->size;
    hang(past, left_is_smaller ? joint->left : joint->right, index);
}

ledger ledger_create(egraph_image image) {
    ledger past = {image, allocate(image.nodes.count, sizeof *past.entries)};
    EACH(node, image.nodes)
        past.entries[node] = (ledger_entry){node, NEVER_JOINED, 1, NO_ID, NO_ID, NO_ID};
    EACH(index, image.equalities)
        record_union(&past, index);
    for (node_id node = image.nodes.count; node-- > 0;) {
        ledger_entry *leader = &past.entries[leader_of(&past, node)];
        past.entries[node].next_member = leader->first_member;
        leader->first_member = node;
    }
    EACH(node, image.nodes)
        past.entries[node].first_member = past.entries[leader_of(&past, node)].first_member;
    return past;
}

void ledger_free(ledger *past) {
    egraph_image_free(&past->image);
    free(past->entries);
}

id_span ledger_children(const ledger *past, node_id node) {
    const node_image *born = &past->image.nodes.items[node];
    if (!born->child_count)
        return EMPTY_SPAN;
    return (id_span){past->image.children.items + born->first_child, born->child_count};
}

uint32_t ledger_joined(const ledger *past, node_id first, node_id second) {
    assert(first != NO_ID && second != NO_ID);
    /* Links get later toward the leader, so the last one that is followed is the latest. */
    uint32_t time = 0;
    while (first != second && time != NEVER_JOINED) {
        node_id *earlier =
            past->entries[first].linked_at < past->entries[second].linked_at ? &first : &second;
        time = past->entries[*earlier].linked_at;
        *earlier = past->entries[*earlier].leader;
    }
    return time;
}

static uint32_t depth_of(const ledger *past, node_id node) {
    uint32_t depth = 0;
    for (; past->entries[node].edge != NO_ID; depth++)
        node = across(past, past->entries[node].edge, node);
    return depth;
}

static crossing cross(const ledger *past, uint32_t edge, node_id from) {
    const equality *joint = &past->image.equalities.items[edge];
    return (crossing){edge + 1, from, across(past, edge, from), joint->cause, joint->left != from};
}

void ledger_path(const ledger *past, node_id from, node_id to, crossing_list *out) {
    assert(from != NO_ID && to != NO_ID);
    crossing_list descent = {0};
    int64_t surplus = (int64_t)depth_of(past, from) - depth_of(past, to);
    while (from != to) {
        if (surplus >= 0) {
            array_push(out, cross(past, past->entries[from].edge, from));
            from = array_last(out).to;
            surplus--;
        } else {
            uint32_t edge = past->entries[to].edge;
            to = across(past, edge, to);
            array_push(&descent, cross(past, edge, to));
            surplus++;
        }
    }
    while (descent.count)
        array_push(out, array_pop(&descent));
    array_free(&descent);
}
