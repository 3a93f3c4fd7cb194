#include "engine/services/debugger/ancestry.h"

#include "engine/flow/stepper.h"
#include "engine/services/debugger/anchor.h"

/* Of the nodes that an anchor is made of, the newest that is older than `limit`; else NO_ID. */
static node_id newest_node(const anchor_set *set, anchor_id root, node_id limit) {
    bool *seen = allocate(set->all.count, sizeof *seen);
    id_list pending = {0};
    node_id newest = NO_ID;
    array_push(&pending, root);
    while (pending.count) {
        anchor_id next = array_pop(&pending);
        node_id node = set->all.items[next].node;
        if (node < limit && (newest == NO_ID || node > newest))
            newest = node;
        if (next != node && !seen[next])
            array_append(&pending, anchor_operands(set, next));
        seen[next] = true;
    }
    array_free(&pending);
    free(seen);
    return newest;
}

/* A right side's root is added after the rest of it, and is united at once. The time is 0 if the
 * node came from no rule. */
static crossing union_of(egraph_image image, node_id made) {
    origin cause = image.nodes.items[made].cause;
    for (uint32_t i = 0; cause.rule < RULE_INPUT && i < image.equalities.count; i++) {
        equality joint = image.equalities.items[i];
        if (joint.cause.rule == cause.rule && joint.cause.iteration == cause.iteration &&
            joint.right >= made)
            return (crossing){
                .from = joint.left, .to = joint.right, .time = i + 1, .cause = joint.cause};
    }
    return (crossing){0};
}

static void follow(const exploration *run, anchor_set *set, node_id made, ancestry *out) {
    while (made != NO_ID && !cancelled(run->cancel)) {
        crossing step = union_of(set->past.image, made);
        if (!step.time)
            return;
        anchor_id sides[2] = {step.from, step.to};
        anchors_cross(set, step, run->rules.items[step.cause.rule]->syntax, sides);
        birth next = {anchor_term(set, made == step.to ? sides[1] : made),
                      anchor_term(set, sides[0]), anchor_term(set, sides[1]), step.cause};
        array_push(&out->births, next);
        made = newest_node(set, sides[0], made);
    }
}

bool ancestry_trace(exploration *run, subject named, ancestry *out, failure *error) {
    const egraph *graph = exploration_now(run)->state->graph;
    egraph_image image;
    if (named.node == NO_ID && graph_find_term(graph, &run->target->terms, named.term) == NO_ID)
        return fail(error, FAILURE_INPUT,
                    "that term is not in the e-graph; 'why RULE' says why a rule has not made it");
    if (!exploration_trace(run, run->present, &image, error))
        return false;
    anchor_set set = anchors_create(image, egraph_get_settings(graph).commutative, &out->terms);
    anchor_id root = named.node != NO_ID
                         ? named.node
                         : anchor_of_term(&set, graph, &run->target->terms, named.term);
    out->asked = anchor_term(&set, root);
    node_id node = set.all.items[root].node, newest = newest_node(&set, root, NO_ID);
    out->held = anchor_term(&set, node);
    follow(run, &set, newest, out);
    anchors_free(&set);
    return !cancelled(run->cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted");
}

void ancestry_free(ancestry *line) {
    term_store_free(&line->terms);
    array_free(&line->births);
}
