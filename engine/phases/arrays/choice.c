#include "engine/phases/arrays/choice.h"

#include "engine/phases/arrays/forms.h"
#include "engine/phases/arrays/hand.h"
#include "engine/phases/arrays/load.h"
#include "engine/phases/arrays/ripple.h"

/* What a thorough search may gain over a quick one. */
enum { THOROUGH_GAIN = 3 * GATE_DELAY / 2 };

typedef struct {
    word_form form;
    bit_heap heap;
    const reduction_plan *plan;
    bit_heap origin;    /* that the plan is for; another candidate's, or its own */
    uint32_t stage;     /* of that plan */
    delay finish;       /* the first thing to compare */
    int64_t tiebreaker; /* the second: gates, or the delay of all bits together */
    uint32_t loyalty;   /* the third, for a finished row: how much it has of the last two rows */
    uint32_t standing;  /* by the pins that it keeps, and then by being finished */
} candidate;

typedef ARRAY(candidate) candidate_list;

/* Leaves the cone of the heap's bits in `scratch`. */
static uint32_t gates_under(chooser *judge, const bit_heap *heap) {
    pins_kept(&judge->scratch, judge->now->view.graph, judge->picks, heap, EMPTY_SPAN);
    return judge->scratch.gates;
}

/* The picks must form no cycle, and a word can be equal to a sum that has it as an addend. */
static bool leads_to_itself(chooser *judge, word_form form) {
    const egraph *graph = judge->now->view.graph;
    pick_cone_clear(&judge->scratch);
    id_span children = egraph_children(graph, form.array);
    EACH(i, children)
        pick_cone_add(&judge->scratch, graph, judge->picks, children.items[i]);
    return pick_cone_holds(&judge->scratch, egraph_find(graph, form.node)) ||
           pick_cone_holds(&judge->scratch, egraph_find(graph, form.array));
}

/* Another tree takes over from the one that has been built stage by stage only if it is better. */
static void measure_loyalty(chooser *judge, candidate_list *candidates) {
    id_list rows = {0};
    for (uint32_t i = candidates->count; i-- > 0 && !rows.count;)
        if (heap_height(&candidates->items[i].heap) == 2)
            rows = heap_classes(&candidates->items[i].heap);
    EACH(i, *candidates)
        if (candidates->items[i].standing % 2)
            candidates->items[i].loyalty =
                pins_kept(&judge->scratch, judge->now->view.graph, judge->picks,
                          &candidates->items[i].heap, SPAN_OF(rows));
    array_free(&rows);
}

/* Only those of the highest standing. */
static candidate_list read_candidates(chooser *judge, class_id owner, bool *are_finished) {
    const graph_view *view = &judge->now->view;
    form_list forms = word_forms(view->graph, owner);
    candidate_list candidates = {0};
    uint32_t highest = 0, kept = 0;
    EACH(i, forms) {
        candidate entry = {.form = forms.items[i]};
        if (!form_read(view, judge->picks, entry.form, &entry.heap))
            continue;
        entry.standing = form_is_finished(view, judge->picks, entry.form);
        if (judge->pinned.count)
            entry.standing += 2 * pins_kept(&judge->scratch, view->graph, judge->picks, &entry.heap,
                                            judge->pinned);
        highest = GREATER(highest, entry.standing);
        array_push(&candidates, entry);
    }
    if (highest % 2 && judge->order == FOLLOW_PLANS)
        measure_loyalty(judge, &candidates);
    EACH(i, candidates)
        if (candidates.items[i].standing == highest)
            candidates.items[kept++] = candidates.items[i];
        else
            heap_free(&candidates.items[i].heap);
    candidates.count = kept;
    *are_finished = highest % 2;
    array_free(&forms);
    return candidates;
}

/* Arrays fresh from a product are sums of rows, and stages give rows of sums. */
static bool is_fresh(const chooser *judge, const candidate_list *candidates, uint32_t index) {
    return !index ||
           egraph_symbol(judge->now->view.graph, candidates->items[index].form.array) != OP_ROW;
}

/* Gives an array the rest of a plan from the stage `first` on, if a stage of it is for that array.
 */
static void offer_plan(candidate *heir, uint64_t profile, const candidate *elder,
                       const reduction_plan *plan, uint32_t first) {
    int64_t gates = elder->tiebreaker - elder->plan->gates + plan->gates;
    for (uint32_t stage = first; stage < plan->stages.count; stage++) {
        bool is_better = !heir->plan || elder->finish < heir->finish ||
                         (elder->finish == heir->finish && gates < heir->tiebreaker);
        if (plan->stages.items[stage].profile == profile && is_better)
            *heir = (candidate){heir->form,    heir->heap, plan, elder->origin, stage,
                                elder->finish, gates,      0,    heir->standing};
    }
}

/* An array that a stage of an older one's plan has made inherits the rest of that plan. Fresh
 * arrays with the same arrivals can differ in their gates, so each is judged by itself. */
static bool inherit_plan(const chooser *judge, candidate_list *candidates, uint32_t index) {
    candidate *heir = &candidates->items[index];
    uint32_t first_stage = is_fresh(judge, candidates, index);
    uint64_t profile = heap_profile(&heir->heap);
    for (const candidate *elder = candidates->items; elder < heir; elder++) {
        offer_plan(heir, profile, elder, elder->plan, GREATER(elder->stage, first_stage));
        EACH(i, elder->plan->runners_up) {
            const reduction_plan *other = &elder->plan->runners_up.items[i];
            offer_plan(heir, profile, elder, other, GREATER(other->stages.count - 1, 1));
        }
    }
    return heir->plan;
}

static void make_plan(chooser *judge, candidate *entry, bool thorough) {
    plan_goal goal = judge->goal;
    goal.thorough = thorough;
    entry->plan = plan_for(judge->now, &entry->heap, goal);
    entry->origin = entry->heap;
    entry->finish = entry->plan->finish;
    entry->tiebreaker = entry->plan->gates + gates_under(judge, &entry->heap);
    if (xor_is_slower(judge->now->view.model))
        entry->finish += cone_buffer_delay(&judge->scratch, judge->now->view.graph, judge->picks);
}

/* A thorough search is spent on the fresh arrays that stand a chance. */
static void judge_by_plans(chooser *judge, candidate_list *candidates) {
    delay *first_looks = allocate(candidates->count, sizeof *first_looks), soonest = NEVER;
    EACH(i, *candidates) {
        candidate look = candidates->items[i];
        if (is_fresh(judge, candidates, i))
            make_plan(judge, &look, false);
        first_looks[i] = look.plan ? look.finish : NEVER;
        soonest = LESSER(soonest, first_looks[i]);
    }
    EACH(i, *candidates)
        if (!inherit_plan(judge, candidates, i))
            make_plan(judge, &candidates->items[i], first_looks[i] <= soonest + THOROUGH_GAIN);
    free(first_looks);
}

static void judge_candidates(chooser *judge, candidate_list *candidates, bool are_finished) {
    if (!are_finished && judge->order == FOLLOW_PLANS) {
        judge_by_plans(judge, candidates);
        return;
    }
    EACH(i, *candidates) {
        candidate *entry = &candidates->items[i];
        if (are_finished) {
            delay latest = heap_latest(&entry->heap);
            entry->finish = GREATER(latest, judge->goal.deadline.required);
            entry->tiebreaker = gates_under(judge, &entry->heap);
        } else if (judge->order == FOLLOW_RIPPLE) {
            ripple_estimate estimate = ripple_finish(&entry->heap, judge->now->view.model, NULL);
            entry->finish = estimate.latest;
            entry->tiebreaker = estimate.total;
        }
    }
}

static int best_first(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->finish != b->finish)
        return COMPARE(a->finish, b->finish);
    if (a->tiebreaker != b->tiebreaker)
        return COMPARE(a->tiebreaker, b->tiebreaker);
    if (a->loyalty != b->loyalty)
        return COMPARE(b->loyalty, a->loyalty);
    int progress = heap_compare_progress(&a->heap, &b->heap);
    if (progress)
        return progress;
    return a->form.array != b->form.array ? COMPARE(b->form.array, a->form.array)
                                          : COMPARE(b->form.node, a->form.node);
}

static void take_candidate(chooser *judge, const candidate *best, word_choice *out) {
    assert(!best->plan || best->stage < best->plan->stages.count);
    out->site = (array_site){
        .node = best->form.node,
        .array = best->form.array,
        .heap = heap_copy(&best->heap),
        .deadline = judge->goal.deadline,
        .plan = best->plan,
        .stage = best->stage,
    };
    if (best->plan && heap_height(&best->heap) > 2)
        out->site.origin = heap_copy(&best->origin);
    if (best->plan)
        array_append(&out->delays, best->plan->delays);
    else
        ripple_finish(&best->heap, judge->now->view.model, &out->delays);
    out->gates = best->plan ? (uint32_t)best->tiebreaker : gates_under(judge, &best->heap);
}

static bool is_listed(const array_site *site, const bit_heap *heap) {
    bool is_there = heap_identity(&site->heap) == heap_identity(heap);
    EACH(i, site->rivals)
        is_there |= heap_identity(&site->rivals.items[i]) == heap_identity(heap);
    return is_there;
}

static void add_rivals(const candidate_list *candidates, uint32_t best, array_site *site) {
    for (uint32_t i = best + 1; i < candidates->count && site->rivals.count < RUNNERS_UP; i++) {
        const candidate *other = &candidates->items[i];
        if (other->stage && other->finish == candidates->items[best].finish &&
            heap_height(&other->heap) == 2 && !is_listed(site, &other->heap))
            array_push(&site->rivals, heap_copy(&other->heap));
    }
}

bool choose_form(chooser *judge, class_id owner, word_choice *out) {
    *out = (word_choice){0};
    candidate_list candidates = read_candidates(judge, owner, &out->is_finished);
    if (!cancelled(judge->now->view.cancel))
        judge_candidates(judge, &candidates, out->is_finished);
    array_sort(&candidates, best_first);
    uint32_t best = 0;
    while (best < candidates.count && leads_to_itself(judge, candidates.items[best].form))
        best++;
    bool found = best < candidates.count;
    if (found)
        take_candidate(judge, &candidates.items[best], out);
    if (out->site.plan && heap_height(&out->site.heap) == 2)
        add_rivals(&candidates, best, &out->site);
    EACH(i, candidates)
        heap_free(&candidates.items[i].heap);
    array_free(&candidates);
    return found;
}
