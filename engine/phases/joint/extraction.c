#include "engine/phases/joint/extraction.h"

#include "engine/phases/arrays/site.h"
#include "engine/phases/gates/extraction.h"
#include "engine/phases/gates/trees.h"

round_context as_gates_round(const round_context *round) {
    static const gates_state limited = {.stage = STAGE_DELAY};
    static const gates_state unlimited = {.stage = STAGE_DELAY, .waives_area_limit = true};
    round_context seen = *round;
    seen.state = round->entry_gates ? &limited : &unlimited;
    return seen;
}

/* A wider constant has no arithmetic under it either, but the rules on gates must not see it. */
static void pick_bits(const graph_view *now, extraction *bits) {
    trees_pick_fastest(now, bits);
    EACH(owner, bits->picks) {
        pick *best = &bits->picks.items[owner];
        if (best->node != NO_ID && !analysis_is_bit(now->facts, owner))
            *best = (pick){.node = NO_ID, .arrival = NEVER, .unfinished = 1};
    }
}

/* The bits' picks lead only to each other, so they bring no cycle. */
static void adopt_bits(extraction *out, const extraction *bits) {
    EACH(owner, bits->picks) {
        pick best = bits->picks.items[owner];
        if (best.node != NO_ID)
            out->picks.items[owner] = (pick){best.node, best.arrival, best.size, 0};
    }
}

/* Goes down from the outputs to the first classes that are all gates, and appends those. Returns
 * how many adder cells lie on the way. */
static uint64_t find_gates(const graph_view *now, const extraction *out, const extraction *bits,
                           id_list *found) {
    bool *seen = allocate(out->picks.count, sizeof *seen);
    id_list pending = {0};
    uint64_t cells = 0;
    array_append(&pending, now->roots);
    while (pending.count) {
        class_id owner = array_pop(&pending);
        if (seen[owner])
            continue;
        seen[owner] = true;
        node_id node = out->picks.items[owner].node;
        if (!bits->picks.items[owner].unfinished) {
            array_push(found, owner);
        } else {
            cells += is_closed(egraph_symbol(now->graph, node));
            array_append(&pending, egraph_children(now->graph, node));
        }
    }
    array_free(&pending);
    free(seen);
    return cells;
}

/* A finished word is as late as the gates that were kept for it, which need not be its fastest. */
static void time_finished_words(const graph_view *now, extraction *out) {
    delay *delays = out->bit_delays.items;
    for (uint32_t i = 0; i < now->roots.count; delays += now->widths.items[i++]) {
        pick *whole = &out->picks.items[now->roots.items[i]];
        if (whole->unfinished)
            continue;
        id_span row = egraph_symbol(now->graph, whole->node) == OP_ROW
                          ? egraph_children(now->graph, whole->node)
                          : (id_span){&now->roots.items[i], 1};
        for (uint32_t place = 0; place < LESSER(row.count, now->widths.items[i]); place++) {
            delays[place] = out->picks.items[row.items[row.count - 1 - place]].arrival;
            whole->arrival = GREATER(whole->arrival, delays[place]);
        }
    }
}

void joint_extract(const round_context *round, extraction *out) {
    const graph_view *now = &round->rules.view;
    assert(!now->target->outside.tails.count && "control logic has no words to add");
    out->maker = &arrays_policy;
    arrays_policy.extract(round, out);
    extraction *bits = out->beside = allocate(1, sizeof *bits);
    bits->maker = &gates_policy;
    pick_bits(now, bits);
    if (cancelled(now->cancel))
        return;
    adopt_bits(out, bits);

    id_list gates = {0};
    out->unfinished += find_gates(now, out, bits, &gates);
    round_context on_gates = as_gates_round(round);
    on_gates.rules.view.roots = SPAN_OF(gates);
    if (gates.count)
        gates_recover_area(&on_gates, bits);
    array_free(&gates);
    adopt_bits(out, bits);
    time_finished_words(now, out);
    out->details_bytes += bits->details_bytes;
    array_free(&bits->picks);
}
