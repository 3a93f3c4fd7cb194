#include "engine/phases/arrays/choice.h"

#include "engine/phases/arrays/forms.h"
#include "engine/phases/arrays/load.h"
#include "engine/phases/arrays/ripple.h"

/* What a thorough search may gain over a quick one. */
enum { THOROUGH_GAIN = 3 * GATE_DELAY / 2 };

typedef struct {
    word_form form;
    bit_heap heap;
    const reduction_plan *plan;
    uint32_t stage;     /* of that plan */
    delay finish;       /* the first thing to compare */
    int64_t tiebreaker; /* the second: gates, or the delay of all bits together */
} candidate;

typedef ARRAY(candidate) candidate_list;

/* Leaves the cone of the heap's bits in `scratch`. */
static uint32_t gates_under(chooser *judge, const bit_heap *heap) {
    pick_cone_clear(&judge->scratch);
    EACH(column, heap->columns)
        EACH(i, heap->columns.items[column]) {
            wire bit = heap->columns.items[column].items[i];
            if (!wire_is_one(bit))
                pick_cone_add(&judge->scratch, judge->now->view.graph, judge->picks, bit.part);
        }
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

/* Only the finished forms, if there are any. */
static candidate_list read_candidates(const chooser *judge, class_id owner, bool *are_finished) {
    form_list forms = word_forms(judge->now->view.graph, owner);
    *are_finished = false;
    EACH(i, forms)
        *are_finished |= form_is_finished(&judge->now->view, judge->picks, forms.items[i]);
    candidate_list candidates = {0};
    EACH(i, forms) {
        candidate entry = {.form = forms.items[i]};
        if (form_is_finished(&judge->now->view, judge->picks, entry.form) == *are_finished &&
            form_read(&judge->now->view, judge->picks, entry.form, &entry.heap))
            array_push(&candidates, entry);
    }
    array_free(&forms);
    return candidates;
}

/* Arrays fresh from a product are sums of rows, and stages give rows of sums. */
static bool is_fresh(const chooser *judge, const candidate_list *candidates, uint32_t index) {
    return !index ||
           egraph_symbol(judge->now->view.graph, candidates->items[index].form.array) != OP_ROW;
}

/* An array that a stage of an older one's plan has made inherits the rest of that plan. Fresh
 * arrays with the same arrivals can differ in their gates, so each is judged by itself. */
static bool inherit_plan(const chooser *judge, candidate_list *candidates, uint32_t index) {
    candidate *heir = &candidates->items[index];
    uint32_t first_stage = is_fresh(judge, candidates, index);
    uint64_t profile = heap_profile(&heir->heap);
    for (const candidate *elder = candidates->items; elder < heir; elder++)
        for (uint32_t stage = GREATER(elder->stage, first_stage); stage < elder->plan->stages.count;
             stage++) {
            bool is_better =
                !heir->plan || elder->finish < heir->finish ||
                (elder->finish == heir->finish && elder->tiebreaker < heir->tiebreaker);
            if (elder->plan->stages.items[stage].profile == profile && is_better)
                *heir = (candidate){heir->form, heir->heap,    elder->plan,
                                    stage,      elder->finish, elder->tiebreaker};
        }
    return heir->plan;
}

static void make_plan(chooser *judge, candidate *entry, bool thorough) {
    plan_goal goal = judge->goal;
    goal.thorough = thorough;
    entry->plan = plan_for(judge->now, &entry->heap, goal);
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
        .next_stage = best->plan ? &best->plan->stages.items[best->stage] : NULL,
        .is_under_way = best->stage > 0,
    };
    if (best->plan)
        array_append(&out->delays, best->plan->delays);
    else
        ripple_finish(&best->heap, judge->now->view.model, &out->delays);
    out->gates = best->plan ? (uint32_t)best->tiebreaker : gates_under(judge, &best->heap);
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
    EACH(i, candidates)
        heap_free(&candidates.items[i].heap);
    array_free(&candidates);
    return found;
}
