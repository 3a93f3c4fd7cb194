/* What a rule would do, found by the search that an iteration runs. */
#include "engine/egraph/numbering.h"
#include "engine/egraph/offers.h"
#include "engine/egraph/rewrite.h"
#include "engine/egraph/right_side.h"

typedef struct {
    const egraph *graph;
    const rewrite *rule;
    const iteration_plan *plan;
    bool (*visit)(const sighting *seen, void *context);
    void *context;
    bool reversed;
    rewrite_numbering numbers;
} survey;

/* How many rows from `first` on have their right side in the class of that one. */
static uint32_t equal_run(const match_table *batch, column rights, uint32_t first) {
    class_id owner = match_row(batch, first)[ROW_OWNER];
    uint32_t end = first;
    while (end < batch->count && match_row(batch, end)[ROW_OWNER] == owner &&
           rights.items[end * rights.stride] == owner)
        end++;
    return end - first;
}

static bool sight_rows(survey *work, const match_table *batch, column rights) {
    const rewrite *rule = work->rule;
    for (uint32_t i = 0; i < batch->count;) {
        match found = match_at(batch, i);
        sighting seen = {.count = 1,
                         .node = found.node,
                         .reversed = work->reversed,
                         .found = &found,
                         .right = rights.items[i * rights.stride],
                         .right_root = NO_ID};
        if (rule->guard && !rule->guard(rule, work->plan->context, &found))
            seen.kind = SIGHTING_REJECTED;
        else
            seen.kind = seen.right == found.owner ? SIGHTING_EQUAL : SIGHTING_NEW;
        if (!rule->guard && seen.kind == SIGHTING_EQUAL)
            seen.count = equal_run(batch, rights, i);
        if (seen.kind == SIGHTING_NEW)
            seen.number =
                number_match(&work->numbers, work->reversed ? rule->left : rule->right, &found);
        if (!work->visit(&seen, work->context))
            return false;
        i += seen.count;
    }
    return true;
}

static bool sight_batch(const match_table *batch, void *context) {
    survey *work = context;
    right_side side = side_create(work->reversed ? work->rule->left : work->rule->right, batch);
    side.count = batch->count;
    bool go_on = sight_rows(work, batch, side_lookup(&side, work->graph));
    side_free(&side);
    return go_on;
}

static bool sight_offer(const proposals *offers, offer made, void *context) {
    survey *work = context;
    sighting seen = {.count = 1,
                     .node = made.matched,
                     .found = offers->found,
                     .reason = made.reason,
                     .right = made.right,
                     .right_root = made.root};
    if (made.reason) {
        seen.kind = SIGHTING_REJECTED;
    } else {
        bool equal = made.right == egraph_find(work->graph, made.matched);
        seen.kind = equal ? SIGHTING_EQUAL : SIGHTING_NEW;
        seen.offers = offers;
        seen.number = number_offer(&work->numbers, made.matched, made.right);
    }
    return work->visit(&seen, work->context);
}

static void survey_pattern(survey *work) {
    const iteration_plan *plan = work->plan;
    snapshot view = snapshot_take(work->graph, plan->cancel);
    match_request request = {&view, plan->focus, plan->cancel, sight_batch, work, false};
    if (matcher_run(work->rule->left, &request) && work->rule->both_ways) {
        work->reversed = true;
        matcher_run(work->rule->right, &request);
    }
    snapshot_free(&view);
}

void rewrite_survey(const egraph *graph, const rewrite *rule, const iteration_plan *plan,
                    bool (*visit)(const sighting *seen, void *context), void *context) {
    assert(!rule->search != !rule->left);
    survey work = {graph, rule, plan, visit, context, .numbers.drafts.graph = graph};
    proposals offers = {
        .graph = graph, .cancel = plan->cancel, .take = sight_offer, .context = &work};
    if (rule->search)
        rule->search(rule, plan->context, &offers);
    else
        survey_pattern(&work);
    proposals_free(&offers);
    numbering_free(&work.numbers);
}
