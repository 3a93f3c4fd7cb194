#include "engine/flow/shortlist.h"

#include "engine/flow/delivery.h"
#include "engine/formats/abc.h"
#include "engine/rules/libraries.h"

/* Mapping time grows with the gates mapped, and a little with each netlist. */
enum { GATE_BUDGET = 16000, GATES_PER_NETLIST = 250 };

typedef ARRAY(const solution *) solution_list;

static bool is_allowed(const exploration *run, front_point point) {
    const options *settings = &run->settings;
    uint64_t entry_gates = exploration_now(run)->entry_gates;
    return (settings->area_limit == OPTION_NONE ||
            (uint64_t)point.gates * 100 <= entry_gates * (uint64_t)settings->area_limit) &&
           solution_delay(point.found) <= solution_delay(exploration_best(run)) / 4 * 5 &&
           !words_equal(&point.found->words, &exploration_best(run)->words);
}

/* Designs polished for the library come first, then what other rounds began or ended on. */
static design_promise promise_of(const exploration *run, front_point point) {
    const moment *at = run->history.items[point.iteration];
    const phase_policy *policy = moment_phase(at)->policy;
    design_promise promised =
        policy->promise ? policy->promise(at->phase_state) : PROMISE_MILESTONE;
    if (at->stop != STOP_NONE && promised != PROMISE_DRAFT)
        return promised;
    return at->round == 1 && at->round_iteration == 1 ? PROMISE_MILESTONE : PROMISE_DRAFT;
}

/* Lists as many of the designs as `budget` pays for, spread evenly, and returns what is left of it.
 * While any is left, the best design gets at least one rival. */
static uint64_t list_spread(solution_list *listed, const solution_list *designs, uint64_t budget) {
    if (!budget || !designs->count)
        return budget;
    uint64_t effort = 0;
    EACH(i, *designs)
        effort += designs->items[i]->gates + GATES_PER_NETLIST;
    uint64_t affordable = designs->count * budget / (effort + 1);
    uint64_t wanted = LESSER(affordable ? affordable : listed->count < 2, designs->count);
    for (uint64_t i = 0; i < wanted; i++)
        array_push(listed, designs->items[i * designs->count / wanted]);
    return budget - LESSER(effort, budget);
}

static solution_list draw_up(const exploration *run) {
    front_list seen = {0};
    exploration_designs(run, &seen);
    solution_list listed = {0}, alike = {0};
    array_push(&listed, exploration_best(run));
    uint64_t budget = GATE_BUDGET - LESSER(exploration_best(run)->gates, (uint32_t)GATE_BUDGET);
    for (design_promise kind = PROMISE_POLISHED; kind <= PROMISE_DRAFT; kind++) {
        alike.count = 0;
        EACH(i, seen)
            if (is_allowed(run, seen.items[i]) && promise_of(run, seen.items[i]) == kind)
                array_push(&alike, seen.items[i].found);
        budget = list_spread(&listed, &alike, budget);
    }
    array_free(&alike, &seen);
    return listed;
}

static const solution *fastest_of(const exploration *run, const cell_library *library,
                                  const solution_list *listed, failure *error) {
    netlist *circuits = allocate(listed->count, sizeof *circuits);
    mapped_cost *costs = allocate(listed->count, sizeof *costs);
    EACH(i, *listed) {
        word_list bits = {0};
        words_split(&run->target->terms, &listed->items[i]->words, &bits);
        circuits[i] = netlist_build(run->target, &bits, &run->model);
        array_free(&bits);
    }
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
    assert(exploration_now(run)->next == NEXT_DONE);
    /* With a delay target the question is area, which the run has answered; parts were judged one
     * by one. */
    if (!*run->settings.liberty || run->settings.map || run->settings.plain ||
        run->settings.delay_target != OPTION_NONE ||
        exploration_lemmas(run, exploration_now(run)).count)
        return true;
    const cell_library *library = library_of(&run->memo, &run->settings, error);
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
    return fastest;
}
