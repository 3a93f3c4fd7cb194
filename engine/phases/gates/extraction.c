#include "engine/phases/gates/extraction.h"

#include "engine/phases/gates/recovery.h"
#include "engine/phases/gates/trees.h"

/* In classes. */
enum {
    SMALL_GRAPH = 200,
    NARROW_FOCUS = 48,
    WIDE_FOCUS = 4000,
};

/* Counts the cells that the roots reach, and marks their classes. */
static uint64_t mark_cells(const round_context *round, const pick *picks, uint8_t *marks) {
    bool *seen = allocate(egraph_id_limit(round->rules.view.graph), sizeof *seen);
    id_list pending = {0};
    uint64_t cells = 0;
    array_append(&pending, round->rules.view.roots);
    while (pending.count) {
        class_id owner = egraph_find(round->rules.view.graph, array_pop(&pending));
        if (seen[owner] || !picks[owner].unfinished)
            continue;
        seen[owner] = true;
        node_id node = picks[owner].node;
        marks[owner] = node == NO_ID || is_closed(egraph_symbol(round->rules.view.graph, node));
        cells += marks[owner];
        id_span operands =
            node == NO_ID ? EMPTY_SPAN : egraph_children(round->rules.view.graph, node);
        array_append(&pending, operands);
    }
    array_free(&pending);
    free(seen);
    return cells;
}

/* What a defined operator opens into may have cells of its own, which no root reaches until they
 * are open too. */
static void mark_inner_cells(const egraph *graph, const pick *picks, uint8_t *marks) {
    id_span classes = egraph_classes(graph);
    bool waits = false;
    EACH(i, classes) {
        node_id node = picks[classes.items[i]].node;
        waits |= marks[classes.items[i]] && node != NO_ID && is_defined(egraph_symbol(graph, node));
    }
    for (uint32_t i = 0; waits && i < classes.count; i++) {
        node_id node = picks[classes.items[i]].node;
        marks[classes.items[i]] |= node != NO_ID && is_closed(egraph_symbol(graph, node));
    }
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
    const round_context *round;
    goal wanted;
    gate_extraction *extracted;
    selection seed;
    delay *deadlines;
} deadline_search;

/* Every bit is due at `latest`, and one within the horizon as early as it can be. Unless the user
 * named a target or a library, no other bit gets slower for the sake of area either. */
static void set_deadlines(deadline_search *search, delay latest, delay horizon) {
    const selection *fastest = &search->extracted->fastest;
    const surroundings *outside = fastest->net->outside;
    EACH(bit, fastest->net->roots) {
        class_id root = fastest->net->roots.items[bit];
        delay due = latest - output_tail(outside, bit);
        if (outside->deadlines.count)
            due = LESSER(due, outside->deadlines.items[bit]);
        if (fastest->arrival[root] <= horizon)
            due = 0;
        else if (search->wanted.horizon && latest < NEVER)
            due = LESSER(due, search->seed.arrival[root]);
        search->deadlines[bit] = GREATER(due, fastest->arrival[root]);
    }
}

/* Keeps the design for these deadlines if it is within the area limit, or there is no other. */
static bool try_deadlines(deadline_search *search, delay latest, delay horizon) {
    gate_extraction *extracted = search->extracted;
    set_deadlines(search, latest, horizon);
    selection found = recover_area(&search->seed, &extracted->fastest, search->deadlines,
                                   search->round->rules.view.cancel);
    bool fits = found.gates <= search->wanted.gate_limit || latest == NEVER ||
                cancelled(search->round->rules.view.cancel);
    selection_free(fits ? &extracted->kept : &found);
    if (fits)
        extracted->kept = found;
    return fits;
}

static bool try_delay(deadline_search *search, delay latest) {
    delay horizon = search->wanted.horizon;
    return try_deadlines(search, latest, horizon) || (horizon && try_deadlines(search, latest, 0));
}

/* Bisects between the fastest design and the seed, for the least delay within the area limit. */
static void keep_within_limit(deadline_search *search) {
    delay too_soon = GREATER(selection_delay(&search->extracted->fastest), search->wanted.target);
    too_soon = LESSER(too_soon, search->wanted.urgent);
    delay enough = GREATER(selection_delay(&search->seed), too_soon);
    if (try_delay(search, too_soon))
        return;
    if (enough == too_soon || !try_delay(search, enough)) {
        try_deadlines(search, NEVER, 0);
        return;
    }
    while (enough - too_soon >= 2 * GATE_DELAY && !cancelled(search->round->rules.view.cancel)) {
        delay middle = too_soon + (enough - too_soon) / (2 * GATE_DELAY) * GATE_DELAY;
        *(try_delay(search, middle) ? &enough : &too_soon) = middle;
    }
}

/* The last stages show the cell library designs that the delay model would not choose. */
static void keep_for_library(deadline_search *search) {
    gate_extraction *extracted = search->extracted;
    if (search->wanted.stage == STAGE_RESTYLE) {
        extracted->kept =
            selection_of_newest(&search->seed, search->deadlines, search->round->rules.view.cancel);
        return;
    }
    extraction lightest = {0};
    trees_pick_least_effort(&search->round->rules.view, &lightest);
    if (!cancelled(search->round->rules.view.cancel)) {
        extracted->kept = select_picks(&extracted->net, lightest.picks.items);
        delay latest = selection_delay(&extracted->kept);
        EACH(bit, extracted->net.roots)
            search->deadlines[bit] = latest;
        selection_require(&extracted->kept, search->deadlines);
    }
    extraction_free(&lightest);
}

/* Asks one level more of the latest bits, and of each bit that might come within the horizon. */
static void require_next_level(const round_context *round, selection *fastest, delay *deadlines) {
    goal wanted = goal_of(round);
    delay latest = GREATER(selection_delay(fastest) - GATE_DELAY, wanted.target);
    EACH(bit, fastest->net->roots) {
        delay sooner = fastest->arrival[fastest->net->roots.items[bit]] - GATE_DELAY;
        delay tail = output_tail(fastest->net->outside, bit);
        bool counts =
            (wanted.horizon && sooner <= wanted.horizon) || sooner + tail >= wanted.urgent;
        deadlines[bit] = counts ? sooner : latest - tail;
    }
    selection_require(fastest, deadlines);
}

void gate_extraction_free(void *details) {
    gate_extraction *extracted = details;
    selection_free(&extracted->fastest);
    selection_free(&extracted->kept);
    network_free(&extracted->net);
    free(extracted);
}

static gate_extraction *gate_extraction_create(const round_context *round, const pick *picks) {
    gate_extraction *extracted = allocate(1, sizeof *extracted);
    extracted->wanted = goal_of(round);
    extracted->net = network_create(&round->rules.view, picks);
    extracted->fastest = select_picks(&extracted->net, picks);
    deadline_search search = {round, goal_of(round), extracted,
                              selection_of_seed(&extracted->fastest),
                              allocate(round->rules.view.roots.count, sizeof(delay))};
    require_next_level(round, &extracted->fastest, search.deadlines);
    selection_require(&search.seed, search.deadlines);
    if (goal_of(round).stage >= STAGE_RESTYLE)
        keep_for_library(&search);
    if (!extracted->kept.net || extracted->kept.gates > search.wanted.gate_limit)
        keep_within_limit(&search);
    assert(extracted->kept.net);
    selection_free(&search.seed);
    free(search.deadlines);
    return extracted;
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
static void set_focus(const round_context *round, const gate_extraction *extracted,
                      extraction *out) {
    bool is_full = round->rules.settings->ruleset == RULESET_FULL;
    if (goal_of(round).stage == STAGE_RESTYLE || goal_of(round).is_finished)
        return;
    if (extracted->fastest.order.count <= (is_full ? SMALL_GRAPH : WIDE_FOCUS))
        array_free(&out->focus);
    else if (goal_of(round).stage == STAGE_AREA && round->iterations &&
             extracted->kept.gates <= WIDE_FOCUS)
        EACH(owner, out->focus)
            out->focus.items[owner] = extracted->kept.uses[owner] != 0;
    else
        focus_on_late(&extracted->fastest, is_full ? NARROW_FOCUS : WIDE_FOCUS, out->focus.items);
}

void gates_recover_area(const round_context *round, extraction *out) {
    gate_extraction *extracted = gate_extraction_create(round, out->picks.items);
    EACH(i, extracted->kept.order) {
        class_id owner = extracted->kept.order.items[i];
        out->picks.items[owner].node = selected(&extracted->kept, owner)->node;
        out->picks.items[owner].arrival = extracted->kept.arrival[owner];
    }
    out->details = extracted;
    out->details_bytes = array_bytes(&extracted->net.choices) +
                         selection_bytes(&extracted->fastest) + selection_bytes(&extracted->kept);
}

void gates_extract(const round_context *round, extraction *out) {
    trees_pick_fastest(&round->rules.view, out);
    array_resize(&out->focus, out->picks.count);
    out->unfinished = mark_cells(round, out->picks.items, out->focus.items);
    if (out->unfinished)
        mark_inner_cells(round->rules.view.graph, out->picks.items, out->focus.items);
    if (!out->unfinished && !cancelled(round->rules.view.cancel)) {
        gates_recover_area(round, out);
        set_focus(round, out->details, out);
    } else if (egraph_classes(round->rules.view.graph).count <= SMALL_GRAPH) {
        array_free(&out->focus);
    }
    EACH(bit, round->rules.view.roots) {
        class_id root = egraph_find(round->rules.view.graph, round->rules.view.roots.items[bit]);
        array_push(&out->bit_delays, out->picks.items[root].arrival +
                                         output_tail(&round->rules.view.target->outside, bit));
    }
}
