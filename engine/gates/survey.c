#include "engine/gates/survey.h"

#include "engine/gates/goal.h"
#include "engine/gates/recovery.h"
#include "engine/gates/stage.h"
#include "engine/gates/trees.h"

/* In classes. */
enum {
    SMALL_GRAPH = 200,
    NARROW_FOCUS = 48,
    WIDE_FOCUS = 4000,
};

/* Counts the cells that the roots reach, and marks their classes. */
static uint64_t mark_cells(const scene *now, const pick *picks, uint8_t *marks) {
    bool *seen = allocate(egraph_id_limit(now->graph), sizeof *seen);
    id_list pending = {0};
    uint64_t cells = 0;
    array_append(&pending, now->roots);
    while (pending.count) {
        class_id owner = egraph_find(now->graph, array_pop(&pending));
        if (seen[owner] || !picks[owner].unfinished)
            continue;
        seen[owner] = true;
        node_id node = picks[owner].node;
        marks[owner] = node == NO_ID || is_cell(egraph_symbol(now->graph, node));
        cells += marks[owner];
        id_span operands = node == NO_ID ? EMPTY_SPAN : egraph_children(now->graph, node);
        array_append(&pending, operands);
    }
    array_free(&pending);
    free(seen);
    return cells;
}

static selection select_picks(const network *net, const pick *picks) {
    selection chosen = selection_create(net);
    for (class_id owner = 0; owner < net->id_limit; owner++)
        for (uint32_t index = net->first[owner]; index < net->first[owner + 1]; index++)
            if (net->choices.items[index].node == picks[owner].node)
                chosen.taken[owner] = index;
    selection_sort(&chosen);
    return chosen;
}

typedef struct {
    const scene *now;
    goal wanted;
    gate_survey *survey;
    selection seed;
    delay *deadlines;
} trial;

/* Every bit is due at `latest`, and one within the horizon as early as it can be. Unless the user
 * named a target or a library, no other bit gets slower for the sake of area either. */
static void set_deadlines(trial *search, delay latest, delay horizon) {
    const selection *fastest = &search->survey->fastest;
    EACH(bit, fastest->net->roots) {
        class_id root = fastest->net->roots.items[bit];
        delay due = latest;
        if (fastest->arrival[root] <= horizon)
            due = 0;
        else if (search->wanted.horizon && latest < NEVER)
            due = LESSER(due, search->seed.arrival[root]);
        search->deadlines[bit] = GREATER(due, fastest->arrival[root]);
    }
}

/* Keeps the design for these deadlines if it is within the area limit, or there is no other. */
static bool try_deadlines(trial *search, delay latest, delay horizon) {
    gate_survey *survey = search->survey;
    set_deadlines(search, latest, horizon);
    selection found =
        recover_area(&search->seed, &survey->fastest, search->deadlines, search->now->cancel);
    bool fits = found.gates <= search->wanted.gate_limit || latest == NEVER ||
                cancelled(search->now->cancel);
    selection_free(fits ? &survey->kept : &found);
    if (fits)
        survey->kept = found;
    return fits;
}

static bool try_delay(trial *search, delay latest) {
    delay horizon = search->wanted.horizon;
    return try_deadlines(search, latest, horizon) || (horizon && try_deadlines(search, latest, 0));
}

/* Bisects between the fastest design and the seed, for the least delay within the area limit. */
static void keep_within_limit(trial *search) {
    delay too_soon = GREATER(selection_delay(&search->survey->fastest), search->wanted.target);
    delay enough = GREATER(selection_delay(&search->seed), too_soon);
    if (try_delay(search, too_soon))
        return;
    if (enough == too_soon || !try_delay(search, enough)) {
        try_deadlines(search, NEVER, 0);
        return;
    }
    while (enough - too_soon >= 2 * GATE_DELAY && !cancelled(search->now->cancel)) {
        delay middle = too_soon + (enough - too_soon) / (2 * GATE_DELAY) * GATE_DELAY;
        *(try_delay(search, middle) ? &enough : &too_soon) = middle;
    }
}

/* The last stages show the cell library designs that the delay model would not choose. */
static void keep_for_library(trial *search) {
    gate_survey *survey = search->survey;
    if (stage_of(search->now) == STAGE_RESTYLE) {
        survey->kept = selection_of_newest(&search->seed, search->deadlines, search->now->cancel);
        return;
    }
    extraction lightest = {0};
    trees_pick_least_effort(search->now, &lightest);
    if (!cancelled(search->now->cancel)) {
        survey->kept = select_picks(&survey->net, lightest.picks.items);
        delay latest = selection_delay(&survey->kept);
        EACH(bit, survey->net.roots)
            search->deadlines[bit] = latest;
        selection_require(&survey->kept, search->deadlines);
    }
    extraction_free(&lightest);
}

/* Asks one level more of the latest bits, and of each bit that might come within the horizon. */
static void require_next_level(const scene *now, selection *fastest, delay *deadlines) {
    goal wanted = goal_of(now);
    delay latest = GREATER(selection_delay(fastest) - GATE_DELAY, wanted.target);
    EACH(bit, fastest->net->roots) {
        delay sooner = fastest->arrival[fastest->net->roots.items[bit]] - GATE_DELAY;
        deadlines[bit] = wanted.horizon && sooner <= wanted.horizon ? sooner : latest;
    }
    selection_require(fastest, deadlines);
}

static void survey_free(void *details) {
    gate_survey *survey = details;
    selection_free(&survey->fastest);
    selection_free(&survey->kept);
    network_free(&survey->net);
    free(survey);
}

static gate_survey *survey_create(const scene *now, const pick *picks) {
    gate_survey *survey = allocate(1, sizeof *survey);
    survey->net = network_create(now, picks);
    survey->fastest = select_picks(&survey->net, picks);
    trial search = {now, goal_of(now), survey, selection_of_seed(&survey->fastest),
                    allocate(now->roots.count, sizeof(delay))};
    require_next_level(now, &survey->fastest, search.deadlines);
    selection_require(&search.seed, search.deadlines);
    if (stage_of(now) >= STAGE_RESTYLE)
        keep_for_library(&search);
    if (!survey->kept.net || survey->kept.gates > search.wanted.gate_limit)
        keep_within_limit(&search);
    selection_free(&search.seed);
    free(search.deadlines);
    return survey;
}

static void focus_on_late(const selection *fastest, uint32_t room, uint8_t *focus) {
    for (uint32_t position = fastest->order.count; room && position-- > 0;) {
        class_id owner = fastest->order.items[position];
        focus[owner] = is_late(fastest, owner);
        room -= focus[owner];
    }
}

/* A small graph is open to pattern rules everywhere, and a large one at its last late classes. At
 * the end of a round on area, when growth no longer slows the other rules, so is the whole design.
 */
static void set_focus(const scene *now, const gate_survey *survey, extraction *out) {
    bool is_full = now->settings->ruleset == RULESET_FULL;
    if (stage_of(now) == STAGE_RESTYLE)
        return;
    if (survey->fastest.order.count <= (is_full ? SMALL_GRAPH : WIDE_FOCUS))
        array_free(&out->focus);
    else if (stage_of(now) == STAGE_AREA && now->round_iteration &&
             survey->kept.gates <= WIDE_FOCUS)
        EACH(owner, out->focus)
            out->focus.items[owner] = survey->kept.uses[owner] != 0;
    else
        focus_on_late(&survey->fastest, is_full ? NARROW_FOCUS : WIDE_FOCUS, out->focus.items);
}

static void adopt_survey(const scene *now, extraction *out) {
    gate_survey *survey = survey_create(now, out->picks.items);
    EACH(i, survey->kept.order) {
        class_id owner = survey->kept.order.items[i];
        out->picks.items[owner].node = selected(&survey->kept, owner)->node;
        out->picks.items[owner].arrival = survey->kept.arrival[owner];
    }
    set_focus(now, survey, out);
    out->details = survey;
    out->free_details = survey_free;
    out->details_bytes = array_bytes(&survey->net.choices) + selection_bytes(&survey->fastest) +
                         selection_bytes(&survey->kept);
}

void survey_extract(const scene *now, extraction *out) {
    trees_pick_fastest(now, out);
    array_resize(&out->focus, out->picks.count);
    out->unfinished = mark_cells(now, out->picks.items, out->focus.items);
    if (!out->unfinished && !cancelled(now->cancel))
        adopt_survey(now, out);
    else if (egraph_classes(now->graph).count <= SMALL_GRAPH)
        array_free(&out->focus);
    EACH(bit, now->roots) {
        class_id root = egraph_find(now->graph, now->roots.items[bit]);
        array_push(&out->bit_delays, out->picks.items[root].arrival);
    }
}

const gate_survey *survey_of(const scene *now) {
    return now->chosen && now->chosen->free_details == survey_free ? now->chosen->details : NULL;
}
