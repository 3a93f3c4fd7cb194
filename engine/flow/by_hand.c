/* The part of exploration.h in which the user, and not the scheduler, says what is rewritten. */
#include "engine/flow/configuration.h"
#include "engine/flow/exploration.h"
#include "engine/flow/step.h"

enum {
    SMALL_GRAPH = 1000,    /* in nodes: one that is finished sooner than a key is noticed */
    OUTLOOK_WORK = 300000, /* in nodes times steps */
};

bool exploration_apply(exploration *run, rule_id only, rewrite_choice choice, failure *error) {
    const moment *now = exploration_now(run);
    if (!rule_check_phase(run, only, error))
        return false;
    if ((choice.number || choice.owner != NO_ID) && run->rules.items[only]->dynamic &&
        phase_at(now->phase)->level == ON_CELLS)
        return fail(error, FAILURE_INPUT,
                    "phase 3's rewrites make up one netlist, so they come together: 'apply %s'",
                    rulebook_name(&run->rules, only));
    step_order order = {now, configuration_intern(run), .act = {ACT_APPLY, only, choice}};
    return history_advance(run, order, error);
}

static uint32_t depth_at(const exploration *run, const moment *at) {
    depth_profile profile = exploration_depths(run, &at->best);
    uint32_t depth = profile.depth;
    depth_profile_free(&profile);
    return depth;
}

/* The depth that the phase would end on. A plan's estimate is one that the phase keeps; other
 * estimates are rough, so the phase is finished on copies where that takes little time. */
static uint32_t reachable_depth(exploration *run) {
    const moment *now = exploration_now(run), *at = now;
    bool is_planned = run->settings.ruleset == RULESET_FULL && run->settings.adder == ADDER_AUTO;
    uint64_t work = is_planned && now->nodes > SMALL_GRAPH ? OUTLOOK_WORK : 0;
    moment *reached = NULL;
    while (at && work < OUTLOOK_WORK && (at->next == NEXT_ITERATE || at->next == NEXT_RESTART)) {
        failure ignored;
        work += at->nodes;
        moment *after = exploration_try_step(run, at, &ignored);
        moment_free(reached);
        at = reached = after;
    }
    uint32_t depth = depth_at(run, at && !at->best.unfinished ? at : now);
    moment_free(reached);
    return depth;
}

/* The latest bit goes to the fastest pin, which is the last. */
static void sort_by_arrival(const exploration *run, term_id *bits, uint32_t count) {
    term_cone cone = {0};
    for (uint32_t i = 0; i < count; i++)
        term_cone_add(&cone, &run->target->terms, bits[i]);
    delay *times = term_cone_delays(&cone, &run->target->terms, &run->model);
    for (uint32_t i = 1; i < count; i++)
        for (uint32_t at = i; at && times[term_cone_position(&cone, bits[at - 1])] >
                                        times[term_cone_position(&cone, bits[at])];
             at--) {
            term_id moved = bits[at];
            bits[at] = bits[at - 1];
            bits[at - 1] = moved;
        }
    free(times);
    term_cone_free(&cone);
}

bool exploration_place(exploration *run, rule_id compressor, id_span bits, uint32_t column,
                       failure *error) {
    const moment *now = exploration_now(run);
    assert(run->rules.items[compressor]->cell->input_count == bits.count);
    if (!rule_check_phase(run, compressor, error))
        return false;
    pinned_cell placed = {compressor, column, .round = now->round};
    memcpy(placed.inputs, bits.items, bits.count * sizeof *bits.items);
    sort_by_arrival(run, placed.inputs, bits.count);
    placed.unaided = now->pins.count ? now->pins.items[0].unaided : reachable_depth(run);
    pinned_list pins = now->pins;
    array_unshare(&pins);
    array_push(&pins, placed);
    step_order order = {now, configuration_intern(run),
                        .act = {ACT_PLACE, compressor, EVERY_REWRITE}, .pins = &pins};
    bool is_placed = history_advance(run, order, error);
    array_free(&pins);
    if (is_placed) {
        uint32_t depth = reachable_depth(run);
        array_last(&run->history.items[run->present]->pins).reachable = depth;
    }
    return is_placed;
}

bool exploration_unpin(exploration *run, uint32_t count, failure *error) {
    const moment *now = exploration_now(run);
    assert(count && count <= now->pins.count && !moment_is_on_bits(now));
    pinned_list pins = now->pins;
    pins.count -= count;
    step_order order = {now, configuration_intern(run),
                        .act = {ACT_UNPIN, pins.items[pins.count].compressor, EVERY_REWRITE},
                        .pins = &pins};
    return history_advance(run, order, error);
}
