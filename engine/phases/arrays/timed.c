#include "engine/phases/arrays/timed.h"

#include "engine/phases/arrays/site.h"

enum {
    RIVALS_BELOW_BITS = 160, /* a larger array, once under way, is left to its plan */
};

plan_goal timed_abilities(const rule_context *now) {
    static const char *const adder_rules[STYLE_COUNT] = {RULE_PREFIX_ADDER, RULE_SELECT_ADDER,
                                                         RULE_LING_ADDER, RULE_JACKSON_ADDER};
    plan_goal goal = {.use_wide = context_runs_rule(now, RULE_COMPRESS_4_2)};
    for (adder_style style = 0; style < STYLE_COUNT; style++)
        if (context_runs_rule(now, adder_rules[style]))
            goal.style = style;
    return goal;
}

static void offer_stage(const rule_context *now, const array_site *site,
                        const placement_list *stage, proposals *offers) {
    assert(stage->count);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    bit_heap left = compressors_apply(&builder, &site->heap, stage);
    site_propose(site, &left, offers);
    heap_free(&left);
}

/* A stage that the plan did not ask for. The picks take it if it leads to a better plan. */
static void offer_rival(const rule_context *now, const array_site *site, const cell_type *type,
                        proposals *offers) {
    placement_list stage = compressors_cover(now->view.model, &site->heap, type);
    if (!stage.count)
        proposal_reject(offers, site->node, "no column has enough bits for this compressor");
    else if (site->is_under_way && heap_bit_count(&site->heap) >= RIVALS_BELOW_BITS)
        proposal_reject(offers, site->node, "the plan for this array takes another kind next");
    else
        offer_stage(now, site, &stage, offers);
    array_free(&stage);
}

static void search_stages(const rule_context *now, proposals *offers, const cell_type *type) {
    const site_list *sites = array_sites(&now->view);
    for (uint32_t i = 0; i < sites->count && !proposals_closed(offers); i++) {
        const array_site *site = &sites->items[i];
        const placement_list *planned = site->next_stage ? &site->next_stage->placements : NULL;
        if (heap_height(&site->heap) <= 2)
            proposal_reject(offers, site->node, "two rows are left, which is a final adder's job");
        else if (planned && planned->items[0].type->family == type->family)
            offer_stage(now, site, planned, offers);
        else
            offer_rival(now, site, type, offers);
    }
}

void search_compress_earliest(const rule_context *now, proposals *offers) {
    search_stages(now, offers, &cell_types[CELL_FULL_ADDER]);
}

void search_compress_4_2(const rule_context *now, proposals *offers) {
    search_stages(now, offers,
                  &cell_types[xor_is_slower(now->view.model) ? CELL_LEAN_4_2 : CELL_FAST_4_2]);
}

void search_count_7_3(const rule_context *now, proposals *offers) {
    search_stages(now, offers, &cell_types[CELL_COUNTER_7_3]);
}

static void offer_adder(const rule_context *now, const array_site *site, adder_style style,
                        proposals *offers) {
    delay planned = now->view.chosen->picks.items[egraph_find(now->view.graph, site->node)].arrival;
    adder_goal goal = {
        .style = style,
        .deadline = site->deadline,
        .effort = adder_full_effort(&site->heap),
        .rival_delay = site->next_stage ? GREATER(planned, site->deadline.required) : NEVER,
        .cancel = now->view.cancel,
    };
    wire_builder builder = {.offers = offers, .model = now->view.model};
    bit_heap sum = adder_fit(&builder, &site->heap, goal);
    assert(cancelled(goal.cancel) || heap_height(&sum) <= 1);
    site_propose(site, &sum, offers);
    heap_free(&sum);
}

static void search_adders(const rule_context *now, proposals *offers, adder_style style) {
    const site_list *sites = array_sites(&now->view);
    for (uint32_t i = 0; i < sites->count && !proposals_closed(offers); i++) {
        if (heap_height(&sites->items[i].heap) > 2)
            proposal_reject(offers, sites->items[i].node, "a column still has more than two bits");
        else
            offer_adder(now, &sites->items[i], style, offers);
    }
}

void search_prefix_adder(const rule_context *now, proposals *offers) {
    search_adders(now, offers, STYLE_PREFIX);
}

void search_select_adder(const rule_context *now, proposals *offers) {
    search_adders(now, offers, STYLE_SELECT);
}

void search_ling_adder(const rule_context *now, proposals *offers) {
    search_adders(now, offers, STYLE_LING);
}

void search_jackson_adder(const rule_context *now, proposals *offers) {
    search_adders(now, offers, STYLE_JACKSON);
}
