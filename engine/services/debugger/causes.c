#include "engine/services/debugger/causes.h"

enum { LARGEST_GRAPH = 30000 };

#define NOT_YET INT32_MAX

void inquest_free(inquest *known) {
    egraph_image_free(&known->image);
    EACH(at, known->tried)
        array_free(&known->tried.items[at].bits);
    array_free(&known->tried);
}

bool inquest_is_possible(const exploration *run) {
    const moment *now = exploration_now(run);
    return phase_at(now->phase)->level == ON_BITS && !now->has_stand_in &&
           egraph_id_limit(now->state->graph) <= LARGEST_GRAPH &&
           egraph_get_settings(now->state->graph).provenance;
}

/* `copies` gets the node that stands for each of the image's. */
static egraph *graph_under(const egraph_image *image, const moment *now, const hypothesis *supposed,
                           id_list *copies) {
    egraph *graph =
        egraph_create((egraph_settings){egraph_get_settings(now->state->graph).commutative, false});
    id_list operands = {0};
    EACH(id, image->nodes) {
        const node_image *node = &image->nodes.items[id];
        operands.count = 0;
        for (uint32_t at = 0; at < node->child_count; at++)
            array_push(&operands, copies->items[image->children.items[node->first_child + at]]);
        array_push(copies, egraph_add(graph, node->label, SPAN_OF(operands)));
    }
    EACH(at, image->equalities) {
        equality joint = image->equalities.items[at];
        if (joint.cause.iteration < now->iteration || joint.cause.rule == RULE_INPUT ||
            (joint.cause.rule < RULE_LIMIT &&
             (joint.cause.rule == supposed->rule) == supposed->is_alone))
            egraph_union(graph, copies->items[joint.left], copies->items[joint.right]);
    }
    egraph_rebuild(graph);
    array_free(&operands);
    return graph;
}

static delay node_time(const egraph *graph, const delay_model *model, const delay *times,
                       node_id node) {
    id_span operands = egraph_children(graph, node);
    delay arrivals[OPERAND_LIMIT] = {0};
    if (is_arithmetic(egraph_symbol(graph, node)))
        return NOT_YET;
    EACH(at, operands) {
        arrivals[at] = times[egraph_find(graph, operands.items[at])];
        if (arrivals[at] == NOT_YET)
            return NOT_YET;
    }
    return delay_of(model, egraph_symbol(graph, node), arrivals);
}

/* By class. The caller frees them. */
static delay *earliest_times(const egraph *graph, const delay_model *model) {
    delay *times = allocate(egraph_id_limit(graph), sizeof *times);
    for (node_id node = 0; node < egraph_id_limit(graph); node++)
        times[node] = NOT_YET;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (node_id node = 0; node < egraph_id_limit(graph); node++) {
            delay time = node_time(graph, model, times, node),
                  *known = &times[egraph_find(graph, node)];
            has_changed |= time < *known;
            *known = LESSER(*known, time);
        }
    }
    return times;
}

static delay earliest_under(inquest *known, const exploration *run, hypothesis supposed,
                            uint32_t bit) {
    EACH(at, known->tried)
        if (known->tried.items[at].rule == supposed.rule &&
            known->tried.items[at].is_alone == supposed.is_alone)
            return known->tried.items[at].bits.items[bit];
    const moment *now = exploration_now(run);
    if (!known->image.nodes.count)
        egraph_export(now->state->graph, &known->image);
    id_list copies = {0};
    egraph *graph = graph_under(&known->image, now, &supposed, &copies);
    id_list outputs = {0};
    graph_add_words(graph, &exploration_design(run)->terms, &now->seed.words, &outputs);
    egraph_rebuild(graph);
    delay *times = earliest_times(graph, exploration_view(run, now).model);
    EACH(at, outputs)
        array_push(&supposed.bits, times[egraph_find(graph, outputs.items[at])]);
    assert(supposed.bits.items && bit < supposed.bits.count);
    array_push(&known->tried, supposed);
    free(times);
    egraph_free(graph);
    array_free(&copies, &outputs);
    return supposed.bits.items[bit];
}

rule_id inquest_cause(inquest *known, const exploration *run, uint32_t bit, id_span candidates) {
    delay reached = exploration_now(run)->best.delays.items[bit];
    if (!candidates.count ||
        earliest_under(known, run, (hypothesis){NO_ID, .is_alone = true}, bit) <= reached)
        return NO_ID;
    for (int is_alone = 0; is_alone < 2; is_alone++)
        EACH(at, candidates)
            if ((earliest_under(known, run,
                                (hypothesis){candidates.items[at], .is_alone = is_alone},
                                bit) <= reached) == is_alone)
                return candidates.items[at];
    return NO_ID;
}
