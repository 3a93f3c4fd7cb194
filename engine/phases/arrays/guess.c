#include "engine/phases/arrays/guess.h"

#include "engine/phases/arrays/ripple.h"

static uint32_t width_of(const rule_context *now, class_id owner) {
    return range_width(analysis_range(now->view.facts, owner));
}

static node_id widest_product(chooser *judge, class_id owner) {
    pick_cone_clear(&judge->scratch);
    pick_cone_add(&judge->scratch, judge->now->view.graph, judge->picks, owner);
    class_id widest = NO_ID;
    EACH(i, judge->scratch.members) {
        class_id member = judge->scratch.members.items[i];
        if (egraph_symbol(judge->now->view.graph, judge->picks[member].node) == OP_MULTIPLY &&
            (widest == NO_ID || width_of(judge->now, member) > width_of(judge->now, widest)))
            widest = member;
    }
    return widest == NO_ID ? NO_ID : judge->picks[widest].node;
}

void guess_product_delays(chooser *judge, class_id owner, delay_list *delays) {
    const rule_context *now = judge->now;
    node_id product = widest_product(judge, owner);
    if (product == NO_ID)
        return;
    const class_id *factors = egraph_children(now->view.graph, product).items;
    bit_heap heap = heap_create(width_of(now, owner));
    wire bit = {.arrival = judge->picks[owner].arrival + GATE_DELAY};
    for (uint32_t i = width_of(now, factors[0]); i-- > 0;)
        for (uint32_t j = width_of(now, factors[1]); j-- > 0;)
            heap_add(&heap, i + j, bit);
    const reduction_plan *plan =
        judge->order == FOLLOW_PLANS ? plan_for(now, &heap, judge->goal) : NULL;
    if (plan)
        array_append(delays, plan->delays);
    else
        ripple_finish(&heap, now->view.model, delays);
    heap_free(&heap);
}
