#include "engine/phases/arrays/timed.h"

#include "engine/phases/arrays/site.h"

plan_goal timed_abilities(const rule_context *now) {
    static const char *const adder_rules[STYLE_COUNT] = {RULE_PREFIX_ADDER, RULE_SELECT_ADDER,
                                                         RULE_LING_ADDER, RULE_JACKSON_ADDER};
    plan_goal goal = {.kit = kit_of(now, NO_ID)};
    for (adder_style style = 0; style < STYLE_COUNT; style++)
        if (context_runs_rule(now, adder_rules[style]))
            goal.style = style;
    return goal;
}

static void offer_adder(const rule_context *now, const array_site *site, const bit_heap *rows,
                        adder_style style, proposals *offers) {
    delay planned = now->view.chosen->picks.items[egraph_find(now->view.graph, site->node)].arrival;
    adder_goal goal = {
        .style = style,
        .deadline = site->deadline,
        .effort = adder_full_effort(rows),
        .rival_delay = site->plan ? GREATER(planned, site->deadline.required) : NEVER,
        .cancel = now->view.cancel,
    };
    wire_builder builder = {.offers = offers, .model = now->view.model};
    bit_heap sum = adder_fit(&builder, rows, goal);
    assert(cancelled(goal.cancel) || heap_height(&sum) <= 1);
    site_propose(site, &sum, offers);
    heap_free(&sum);
}

static void search_adders(const rule_context *now, proposals *offers, adder_style style) {
    const site_list *sites = array_sites(&now->view);
    for (uint32_t i = 0; i < sites->count && !proposals_closed(offers); i++) {
        const array_site *site = &sites->items[i];
        if (heap_height(&site->heap) > 2) {
            proposal_reject(offers, site->node, "a column still has more than two bits");
            continue;
        }
        EACH(other, site->rivals)
            offer_adder(now, site, &site->rivals.items[other], style, offers);
        offer_adder(now, site, &site->heap, style, offers);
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
