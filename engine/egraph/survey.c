/* What a rule would do, found by the search that an iteration runs. */
#include "engine/egraph/matcher.h"
#include "engine/egraph/offers.h"
#include "engine/egraph/rewrite.h"

typedef struct {
    const egraph *graph;
    const rewrite *rule;
    const iteration_plan *plan;
    bool (*visit)(const sighting *seen, void *context);
    void *context;
    bool reversed;
} survey;

static bool sight_batch(const match_table *batch, void *context) {
    const survey *work = context;
    const rewrite *rule = work->rule;
    EACH(i, *batch) {
        match found = match_at(batch, i);
        sighting seen = {.node = found.node, .reversed = work->reversed, .found = &found};
        seen.right = pattern_lookup(work->reversed ? rule->left : rule->right, work->graph, &found);
        if (rule->guard && !rule->guard(rule, work->plan->context, &found))
            seen.kind = SIGHTING_REJECTED;
        else
            seen.kind = seen.right == found.owner ? SIGHTING_EQUAL : SIGHTING_NEW;
        if (!work->visit(&seen, work->context))
            return false;
    }
    return true;
}

static bool sight_offer(const proposals *offers, offer made, void *context) {
    const survey *work = context;
    sighting seen = {.node = made.matched, .reason = made.reason, .right = made.right};
    if (made.reason) {
        seen.kind = SIGHTING_REJECTED;
    } else {
        bool equal = made.right == egraph_find(work->graph, made.matched);
        seen.kind = equal ? SIGHTING_EQUAL : SIGHTING_NEW;
        seen.offers = offers;
    }
    return work->visit(&seen, work->context);
}

void rewrite_survey(const egraph *graph, const rewrite *rule, const iteration_plan *plan,
                    bool (*visit)(const sighting *seen, void *context), void *context) {
    survey work = {graph, rule, plan, visit, context, false};
    if (rule->search) {
        proposals offers = {
            .graph = graph, .cancel = plan->cancel, .take = sight_offer, .context = &work};
        rule->search(rule, plan->context, &offers);
        proposals_free(&offers);
        return;
    }
    snapshot view = snapshot_take(graph, plan->cancel);
    match_request request = {&view, plan->focus, plan->cancel, sight_batch, &work, false};
    if (matcher_run(rule->left, &request) && rule->both_ways) {
        work.reversed = true;
        matcher_run(rule->right, &request);
    }
    snapshot_free(&view);
}
