#include "engine/phases/arrays/stages.h"

#include "engine/phases/arrays/hand.h"
#include "engine/phases/arrays/site.h"
#include "engine/phases/arrays/timed.h"

/* A compressor's own cell; for a rule that places others', the first of the widest. NULL if they
 * are all off. */
static const cell_type *cell_of(const rule_context *now, const rule *placer) {
    const cell_type *widest = placer->cell;
    EACH(id, *now->rules) {
        const rule *entry = now->rules->items[id];
        if (entry->placed_by && !strcmp(entry->placed_by, placer->name) &&
            (now->is_by_name || context_runs_rule(now, entry->name)) &&
            (!widest || entry->cell->input_count > widest->input_count))
            widest = entry->cell;
    }
    return widest;
}

static void offer_stage(const rule_context *now, const array_site *site,
                        const placement_list *stage, proposals *offers) {
    assert(stage->count);
    wire_builder builder = {.offers = offers, .model = now->view.model};
    bit_heap left = compressors_apply(&builder, &site->heap, stage);
    site_propose(site, &left, offers);
    heap_free(&left);
}

static void offer_cover(const rule_context *now, const array_site *site, const cell_type *type,
                        proposals *offers) {
    placement_list stage = compressors_cover(now->view.model, &site->heap, type);
    if (stage.count)
        offer_stage(now, site, &stage, offers);
    else
        proposal_reject(offers, site->node, "no column has enough bits for this compressor");
    array_free(&stage);
}

/* Why a rule does not cover an array with as many of its compressors as fit; NULL if it does. */
static const char *reason_to_wait(const rule_context *now, const array_site *site,
                                  const rule *placer) {
    if (now->is_by_name)
        return NULL;
    if (placer->placed_by)
        return "another rule places it, in stages of several kinds";
    if (!site->plan)
        return placer->cell && !in_paper_and_full(now->settings)
                   ? "a classic architecture has only its own adders"
                   : NULL;
    for (uint32_t stage = site->stage; stage < site->plan->stages.count; stage++)
        if (site->plan->stages.items[stage].placer == now->searching)
            return "the plan has it in a later stage";
    return "the rest of the plan for this array has no use for it";
}

void search_stages(const rule_context *now, proposals *offers) {
    if (now->placing) {
        search_by_hand(now, offers);
        return;
    }
    const rule *placer = now->rules->items[now->searching];
    const cell_type *type = cell_of(now, placer);
    const site_list *sites = array_sites(&now->view);
    for (uint32_t i = 0; i < sites->count && !proposals_closed(offers); i++) {
        const array_site *site = &sites->items[i];
        const plan_stage *planned = site->plan ? &site->plan->stages.items[site->stage] : NULL;
        const char *reason = type ? reason_to_wait(now, site, placer) : "its compressors are off";
        if (heap_height(&site->heap) <= 2)
            proposal_reject(offers, site->node, "two rows are left, which is a final adder's job");
        else if (planned && planned->placer == now->searching)
            offer_stage(now, site, &planned->placements, offers);
        else if (reason)
            proposal_reject(offers, site->node, reason);
        else
            offer_cover(now, site, type, offers);
    }
}

static void offer_tree(const rule_context *now, const array_site *site, const reduction_plan *plan,
                       proposals *offers) {
    wire_builder builder = {.offers = offers, .model = now->view.model};
    bit_heap left = heap_copy(&site->origin);
    EACH(stage, plan->stages) {
        bit_heap before = left;
        left = compressors_apply(&builder, &before, &plan->stages.items[stage].placements);
        heap_free(&before);
    }
    site_propose(site, &left, offers);
    heap_free(&left);
}

/* They come with the chosen tree's last stage, so that it can be watched to its end. */
void search_other_trees(const rule_context *now, proposals *offers) {
    const site_list *sites = array_sites(&now->view);
    EACH(i, *sites) {
        const array_site *site = &sites->items[i];
        if (!site->plan || !site->origin.columns.count)
            proposal_reject(offers, site->node, "no tree is being planned for this array");
        else if (!site->plan->runners_up.count)
            proposal_reject(offers, site->node, "the planner kept no other tree that is as fast");
        else if (site->stage + 2 < site->plan->stages.count && !now->is_by_name)
            proposal_reject(offers, site->node, "it waits for the chosen tree's last stage");
        else
            EACH(other, site->plan->runners_up)
                offer_tree(now, site, &site->plan->runners_up.items[other], offers);
    }
}

static uint32_t count_placed(const reduction_plan *plan, const cell_type *type) {
    uint32_t count = 0;
    EACH(stage, plan->stages)
        EACH(i, plan->stages.items[stage].placements)
            count += plan->stages.items[stage].placements.items[i].type == type;
    return count;
}

static void weigh_other_plan(const rule_context *now, const array_site *site, const rule *entry,
                             compressor_report *report) {
    plan_goal goal = timed_abilities(now);
    goal.deadline = site->deadline;
    goal.thorough = true;
    placement_list stage = {0};
    if (report->placed)
        goal.kit = kit_of(now, entry->action.id);
    else
        stage = compressors_cover(now->view.model, &site->origin, entry->cell);
    wire_builder counter = {.model = now->view.model};
    bit_heap left = compressors_apply(&counter, &site->origin, &stage);
    if (goal.kit->has_half_adder || goal.kit->has_full_adder) {
        const reduction_plan *other = plan_for(now, &left, goal);
        report->other_finish = other->finish;
        report->other_gates = other->gates + counter.gates;
    }
    heap_free(&left);
    array_free(&stage);
}

compressor_report compressor_assess(const rule_context *now, const rule *entry) {
    const site_list *sites = array_sites(&now->view);
    const array_site *site = NULL;
    EACH(i, *sites)
        if (!site || heap_height(&sites->items[i].heap) > heap_height(&site->heap))
            site = &sites->items[i];
    if (!site || heap_height(&site->heap) <= 2)
        return (compressor_report){.chance = CHANCE_NO_ARRAY};
    if (!site->plan)
        return (compressor_report){.chance = CHANCE_NO_PLANNER};
    if (!kit_part_of(kit_of(now, NO_ID), entry->cell))
        return (compressor_report){.chance = cell_is_only_adders(entry->cell) ? CHANCE_ONLY_ADDERS
                                                                              : CHANCE_NO_PLACER};
    compressor_report report = {.placed = count_placed(site->plan, entry->cell),
                                .finish = site->plan->finish,
                                .gates = site->plan->gates};
    bool fits = heap_height(&site->origin) >= entry->cell->input_count;
    report.chance = report.placed ? CHANCE_WON : fits ? CHANCE_LOST : CHANCE_TOO_WIDE;
    if (report.chance != CHANCE_TOO_WIDE)
        weigh_other_plan(now, site, entry, &report);
    return report;
}
