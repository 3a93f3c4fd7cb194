#include "engine/flow/shortlist.h"

#include "engine/cells/mapping.h"
#include "engine/flow/delivery.h"

/* Mapping time grows with the gates mapped, and a little with each netlist. */
enum {
    GATE_BUDGET = 16000,
    GATES_PER_NETLIST = 250,
    LEAST_CANDIDATES = 2
};

typedef ARRAY(const solution *) solution_list;

static bool is_allowed(const exploration *run, front_point point) {
    const options *settings = &run->settings;
    uint64_t base_gates = exploration_now(run)->base_gates;
    return (settings->area_limit == OPTION_NONE ||
            (uint64_t)point.gates * 100 <= base_gates * (uint64_t)settings->area_limit) &&
           !words_equal(&point.found->words, &exploration_best(run)->words);
}

/* The model's best, then others spread evenly over the run as far as the budget goes. */
static solution_list draw_up(const exploration *run) {
    front_list seen = {0};
    exploration_designs(run, &seen);
    solution_list allowed = {0}, listed = {0};
    uint64_t effort = 0;
    EACH(i, seen)
        if (is_allowed(run, seen.items[i])) {
            array_push(&allowed, seen.items[i].found);
            effort += seen.items[i].gates + GATES_PER_NETLIST;
        }
    uint64_t affordable =
        GREATER(allowed.count * (uint64_t)GATE_BUDGET / (effort + 1), LEAST_CANDIDATES);
    uint64_t wanted = LESSER(affordable, allowed.count);
    array_push(&listed, exploration_best(run));
    for (uint64_t i = 0; i < wanted; i++)
        array_push(&listed, allowed.items[i * (allowed.count - 1) / GREATER(wanted - 1, 1)]);
    array_free(&allowed);
    array_free(&seen);
    return listed;
}

static const solution *fastest_of(const exploration *run, const cell_library *library,
                                  const solution_list *listed, failure *error) {
    netlist *circuits = allocate(listed->count, sizeof *circuits);
    mapped_cost *costs = allocate(listed->count, sizeof *costs);
    EACH(i, *listed)
        circuits[i] = netlist_build(run->target, &listed->items[i]->words, &run->model);
    bool mapped = cells_map(library, circuits, listed->count, costs, run->cancel, error);
    uint32_t fastest = 0;
    EACH(i, *listed) {
        if (costs[i].picoseconds < costs[fastest].picoseconds)
            fastest = i;
        netlist_free(&circuits[i]);
    }
    free(circuits);
    free(costs);
    return mapped ? listed->items[fastest] : NULL;
}

bool shortlist_decide(exploration *run, failure *error) {
    /* With a delay target the question is area, which the run has answered. */
    if (!*run->settings.liberty || run->settings.plain || run->settings.delay_target != OPTION_NONE)
        return true;
    cell_library *library = cell_library_read(run->settings.liberty, error);
    if (!library)
        return false;
    solution_list listed = draw_up(run);
    const solution *fastest = fastest_of(run, library, &listed, error);
    if (fastest) {
        moment *now = run->history.items[run->present];
        solution winner = solution_copy(fastest);
        solution_free(&now->best);
        now->best = winner;
    }
    array_free(&listed);
    cell_library_free(library);
    return fastest;
}
