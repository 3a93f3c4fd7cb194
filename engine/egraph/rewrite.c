/* An iteration. Rules that look at the graph itself (guarded and dynamic ones), or whose matches
 * the scheduler has to count, are searched before anything is applied. The rest are matched against
 * the snapshot when their turn comes, and their matches are never stored. */
#include "engine/egraph/apply.h"
#include "engine/egraph/numbering.h"

#include <time.h>

enum {
    DIRECTIONS = 2,
    BAN_DOUBLING_LIMIT = 31,
};

typedef struct {
    egraph *graph;
    const iteration_plan *plan;
    snapshot view;
    iteration_result result;
    size_t stored_bytes; /* of the matches that wait to be applied */
    bool any_banned, out_of_bytes;
} iteration;

/* One rule's part in an iteration. */
typedef struct {
    iteration *whole;
    const rewrite *rule;
    rule_tally *tally;
    bool streamed, only_fresh, reversed;
    uint64_t passed, allowance;
    match_table matches[DIRECTIONS];
    proposals offers;
    offer_list made;
    rewrite_numbering numbers;
} turn;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

uint64_t rewrite_match_allowance(const iteration_plan *plan, const rule_ban *ban) {
    if (!plan->match_limit)
        return UINT64_MAX;
    return (uint64_t)plan->match_limit << LESSER(ban->times, BAN_DOUBLING_LIMIT);
}

/* Counts a match that has been stored, and says whether the rule may have more. */
static bool count_stored(turn *own, size_t bytes) {
    iteration *whole = own->whole;
    whole->stored_bytes += bytes;
    if (whole->plan->byte_limit && whole->stored_bytes >= whole->plan->byte_limit)
        whole->out_of_bytes = true;
    return ++own->passed <= own->allowance && !whole->out_of_bytes;
}

static bool passes_guard(const turn *own, const match_table *batch, uint32_t index) {
    if (!own->rule->guard)
        return true;
    match found = match_at(batch, index);
    return own->rule->guard(own->rule, own->whole->plan->context, &found);
}

static bool is_chosen(const turn *own, node_id matched, uint32_t number) {
    const rewrite_choice *only = own->whole->plan->only;
    return number && (!only->number || number == only->number) &&
           (only->owner == NO_ID || only->owner == egraph_find(own->whole->graph, matched));
}

static bool is_chosen_row(turn *own, const match_table *batch, uint32_t index) {
    match found = match_at(batch, index);
    const pattern *right = own->reversed ? own->rule->left : own->rule->right;
    return is_chosen(own, found.node, number_match(&own->numbers, right, &found));
}

static bool store_batch(const match_table *batch, void *context) {
    turn *own = context;
    match_table *stored = &own->matches[own->reversed];
    EACH(i, *batch) {
        own->tally->matches++;
        if (!passes_guard(own, batch, i)) {
            own->tally->rejected++;
            continue;
        }
        if (own->whole->plan->only && !is_chosen_row(own, batch, i))
            continue;
        uint32_t runs = stored->runs.count;
        match_table_add(stored, batch, i);
        if (!count_stored(own, (batch->width + stored->runs.count - runs) * sizeof(class_id)))
            return false;
    }
    return true;
}

static bool store_offer(const proposals *offers, offer made, void *context) {
    (void)offers;
    turn *own = context;
    own->tally->matches++;
    if (made.reason) {
        own->tally->rejected++;
        return true;
    }
    if (own->whole->plan->only &&
        !is_chosen(own, made.matched, number_offer(&own->numbers, made.matched, made.right)))
        return true;
    array_push(&own->made, made);
    return count_stored(own, sizeof made);
}

static void search_pattern(turn *own, bool (*take)(const match_table *batch, void *context)) {
    const iteration *whole = own->whole;
    match_request request = {&whole->view, whole->plan->focus, whole->plan->cancel, take,
                             own,          own->only_fresh};
    bool (*run)(const pattern *, const match_request *) =
        whole->plan->threads > 1 ? matcher_run_ahead : matcher_run;
    own->reversed = false;
    if (!run(own->rule->left, &request) || !own->rule->both_ways)
        return;
    own->reversed = true;
    run(own->rule->right, &request);
}

static void drop_matches(turn *own) {
    for (int direction = 0; direction < DIRECTIONS; direction++)
        match_table_free(&own->matches[direction]);
    array_free(&own->made);
    proposals_free(&own->offers);
    own->offers = (proposals){0};
    numbering_free(&own->numbers);
    own->numbers = (rewrite_numbering){0};
}

static void search_ahead(turn *own, rule_ban *ban) {
    iteration *whole = own->whole;
    const iteration_plan *plan = whole->plan;
    size_t stored_bytes = whole->stored_bytes;
    own->allowance = rewrite_match_allowance(plan, ban);
    own->numbers.drafts.graph = whole->graph;
    if (own->rule->search) {
        own->offers = (proposals){
            .graph = whole->graph, .cancel = plan->cancel, .take = store_offer, .context = own};
        own->rule->search(own->rule, plan->context, &own->offers);
    } else {
        search_pattern(own, store_batch);
    }
    if (own->passed <= own->allowance)
        return;
    drop_matches(own);
    whole->stored_bytes = stored_bytes;
    whole->any_banned = true;
    own->tally->bans++;
    *ban = (rule_ban){plan->iteration + ban->times + 2, ban->times + 1, own->passed};
}

static void prepare_turn(turn *own, rule_ban *ban) {
    iteration *whole = own->whole;
    bool scheduled = whole->plan->match_limit != 0;
    if (scheduled && ban->until > whole->plan->iteration)
        whole->any_banned = true;
    else if (!scheduled && !whole->plan->only && !own->rule->guard && !own->rule->search)
        own->streamed = true;
    else if (!whole->out_of_bytes && !cancelled(whole->plan->cancel))
        search_ahead(own, ban);
}

static application application_of(const turn *own, bool reversed) {
    iteration *whole = own->whole;
    return (application){whole->graph, whole->plan,
                         (origin){own->rule->id, whole->plan->iteration, reversed}, own->tally,
                         &whole->result};
}

static bool apply_direction(turn *own, bool reversed, const match_table *matches) {
    application work = application_of(own, reversed);
    double start = seconds_now();
    bool go_on = apply_matches(&work, reversed ? own->rule->left : own->rule->right, matches);
    own->whole->result.apply_seconds += seconds_now() - start;
    return go_on;
}

static bool stream_batch(const match_table *batch, void *context) {
    turn *own = context;
    own->tally->matches += batch->count + batch->passed_over;
    uint64_t no_ops = own->tally->no_ops;
    bool go_on = apply_direction(own, own->reversed, batch);
    /* Which of the matches passed over came before a limit is not known, so none is counted. */
    own->tally->no_ops = go_on ? own->tally->no_ops + batch->passed_over : no_ops;
    return go_on;
}

static void take_turn(turn *own) {
    if (own->streamed) {
        search_pattern(own, stream_batch);
    } else if (own->rule->search) {
        application work = application_of(own, false);
        double start = seconds_now();
        apply_offers(&work, &own->offers, &own->made);
        own->whole->result.apply_seconds += seconds_now() - start;
    } else if (apply_direction(own, false, &own->matches[0])) {
        apply_direction(own, true, &own->matches[1]);
    }
}

/* A match of nodes that are as the last iteration saw them changes nothing if that iteration
 * applied it. */
static bool may_pass_over(const turn *own) {
    const iteration *whole = own->whole;
    if (!own->streamed)
        return false;
    EACH(i, whole->graph->spent_rules)
        if (whole->graph->spent_rules.items[i] == own->rule->id)
            return true;
    return false;
}

static void forget_last_iteration(egraph *graph) {
    graph->spent_rules.count = 0;
    array_resize(&graph->seen, egraph_id_limit(graph));
    memset(graph->seen.items, true, graph->seen.count);
}

/* Returns whether any rule fired. */
static bool search_and_apply(iteration *whole, const rewrite *rules, uint32_t rule_count,
                             rule_tally *tallies, rule_ban *bans) {
    turn *turns = allocate(rule_count, sizeof *turns);
    bool any_pattern = false, fired = false;
    for (uint32_t i = 0; i < rule_count; i++)
        any_pattern |= !rules[i].search;
    if (any_pattern)
        whole->view = snapshot_take(whole->graph, whole->plan->cancel);
    for (uint32_t i = 0; i < rule_count; i++) {
        turns[i] = (turn){.whole = whole, .rule = &rules[i], .tally = &tallies[rules[i].id]};
        prepare_turn(&turns[i], &bans[rules[i].id]);
        turns[i].only_fresh = may_pass_over(&turns[i]);
    }
    forget_last_iteration(whole->graph);
    for (uint32_t i = 0; i < rule_count; i++) {
        uint64_t before = turns[i].tally->fired;
        if (whole->result.outcome == ITERATION_GREW)
            take_turn(&turns[i]);
        if (whole->result.outcome == ITERATION_GREW && turns[i].streamed && !whole->plan->focus)
            array_push(&whole->graph->spent_rules, rules[i].id);
        fired |= turns[i].tally->fired != before;
        drop_matches(&turns[i]);
    }
    snapshot_free(&whole->view);
    free(turns);
    return fired;
}

static iteration_outcome conclude(iteration *whole, bool fired) {
    const iteration_plan *plan = whole->plan;
    iteration_outcome outcome = whole->result.outcome;
    if (outcome == ITERATION_UNSOUND)
        return outcome;
    if (cancelled(plan->cancel) ||
        (!whole->graph->rebuilt && !graph_rebuild(whole->graph, plan->iteration, plan->cancel)))
        return ITERATION_CANCELLED;
    if (outcome != ITERATION_GREW)
        return outcome;
    if (whole->out_of_bytes)
        return ITERATION_BYTE_LIMIT;
    if (fired)
        return limit_reached(whole->graph, plan);
    return whole->any_banned ? ITERATION_WAITED : ITERATION_SATURATED;
}

iteration_result egraph_iterate(egraph *graph, const rewrite *rules, uint32_t rule_count,
                                const iteration_plan *plan, rule_tally *tallies, rule_ban *bans) {
    assert(graph->rebuilt);
    iteration whole = {.graph = graph, .plan = plan, .result.culprit_node = NO_ID};
    iteration_result *result = &whole.result;
    memset(result->culprit_bindings, 0xff, sizeof result->culprit_bindings);
    double start = seconds_now();
    bool fired = search_and_apply(&whole, rules, rule_count, tallies, bans);
    double applied = seconds_now();
    result->outcome = conclude(&whole, fired);
    result->search_seconds = applied - start - result->apply_seconds;
    result->rebuild_seconds = seconds_now() - applied;
    if (result->outcome == ITERATION_WAITED)
        for (uint32_t i = 0; i < rule_count; i++)
            bans[rules[i].id].until = 0;
    return *result;
}
