#include "engine/phases/mapping/staging.h"

#include "engine/phases/mapping/anneal/cover.h"
#include "engine/phases/mapping/chain.h"
#include "engine/phases/mapping/schedule.h"
#include "engine/phases/mapping/starts.h"

#include <math.h>

/* Delays are cut in such parts of the library's stage; the annealing moves them by more. */
enum { TICKS_PER_STAGE = 8, MOST_TICKS = 1 << 16 };

static uint32_t ticks_of(const timing_setup *setup, float picoseconds) {
    return (uint32_t)fminf(
        MOST_TICKS, fmaxf(0, picoseconds * TICKS_PER_STAGE / setup->library->stage_ps + 0.5F));
}

static uint32_t settling_of(const timing_setup *setup, const wire_timing *timed) {
    return ticks_of(setup, timed->edges[later_edge(timed)].arrival);
}

/* A cell takes from its latest pin to its later output, so the delays along a critical path add up
 * to what the timer found. */
static stage_delays measure_cells(const mapped_netlist *cells, const library_cell **bound,
                                  const timing_setup *setup, const id_list *origins,
                                  bool is_for_area) {
    register_cost cost = plain_register_cost(setup, is_for_area);
    stage_delays delays = {.launch = ticks_of(setup, cost.launch),
                           .setup = ticks_of(setup, cost.setup)};
    wire_timing *wires = mapped_time(cells, bound, setup);
    EACH(at, *origins) {
        uint32_t wire = origins->items[at], start = 0, end = settling_of(setup, &wires[wire]);
        const mapped_gate *driver = mapped_driver(cells, wire);
        for (uint32_t pin = 0; driver && pin < shape_pins(driver->shape); pin++)
            start = GREATER(start, settling_of(setup, &wires[driver->pins[pin]]));
        uint32_t own = end - LESSER(start, end);
        bool is_second = driver && driver->is_second;
        if (is_second)
            array_last(&delays.by_wire) = GREATER(array_last(&delays.by_wire), own);
        array_push(&delays.by_wire, is_second ? 0 : own);
    }
    free(wires);
    return delays;
}

static delay_list arrivals_in(const design *shape, const design *target,
                              const delay_list *arrivals) {
    delay_list moved = {0};
    array_resize(&moved, arrivals->count ? shape->input_count : 0);
    EACH(index, shape->ports) {
        const port *is = &shape->ports.items[index], *was = design_port_named(target, is->name);
        for (uint32_t place = 0; moved.count && was && !is->is_output && place < is->width; place++)
            moved.items[is->first_bit + place] = arrivals->items[was->first_bit + place];
    }
    return moved;
}

/* One way to cut, and what its chain works with. */
typedef struct {
    staged_design result;
    timing_setup setup;
    register_plan registers;
} attempt;

typedef struct {
    const design *target;
    const mapped_netlist *cells;
    const library_cell **bound;
    const cell_kit *kit;
    const timing_setup *setup;
    const options *settings;
    cancel_flag cancel;
} staging;

/* Logic that had time to spare is slower than it need be, and if it is fixed it would set the
 * period for all. So the second attempt counts on the annealing to hasten it. */
static chain begin_attempt(const staging *work, attempt *own, bool is_second) {
    id_list origins = {0};
    netlist circuit = mapped_circuit(work->cells, &origins);
    stage_delays delays =
        measure_cells(work->cells, work->bound, work->setup, &origins, work->kit->is_for_area);
    delays.halves_fixed = is_second;
    pipeline *cut =
        pipeline_create(work->target, circuit, &delays, (uint32_t)work->settings->latency);
    array_free(&origins, &delays.by_wire);
    *own = (attempt){{cut, NULL, arrivals_in(cut->shape, work->target, work->setup->arrivals)},
                     *work->setup,
                     register_plan_create(cut->shape, work->setup, work->kit->is_for_area)};
    own->setup.arrivals = &own->result.arrivals;
    step_plan plan = schedule_stages(work->settings, cut->circuit.drivers.count);
    chain made = {work->settings,
                  board_create(work->kit, &own->setup, &own->registers),
                  objective_of(work->settings),
                  {plan.from, plan.to, plan.moves, UINT32_MAX, NULL, work->cancel, plan.heat},
                  .keeps_best = true};
    made.work->random.state = 1 + is_second;
    board_cover_cells(made.work, &cut->circuit, work->cells, work->bound);
    return made;
}

static staged_design better_attempt(const staging *work) {
    attempt attempts[CHAINS];
    chain chains[CHAINS];
    for (uint32_t index = 0; index < CHAINS; index++)
        chains[index] = begin_attempt(work, &attempts[index], index);
    chains_run(chains, CHAINS, work->settings->threads != 1);
    bool won = figures_prefer(work->settings, chains[1].result.cells->figures,
                              chains[0].result.cells->figures);
    attempts[won].result.cells = mapped_share(chains[won].result.cells);
    for (uint32_t index = 0; index < CHAINS; index++) {
        chain_free(&chains[index]);
        register_plan_free(&attempts[index].registers);
    }
    staged_design_free(&attempts[!won].result);
    return attempts[won].result;
}

/* The checker and the views take gates. */
static void open_cells(pipeline *cut, const mapped_netlist *cells) {
    id_list origins = {0};
    netlist staged = mapped_circuit_open(cells, &cut->circuit, NULL),
            uncut = mapped_circuit_open(cells, &cut->uncut, &origins);
    signal_stage *stages = duplicate(cut->stages.items, cut->stages.count, sizeof *stages);
    cut->stages.count = 0;
    EACH(wire, origins)
        array_push(&cut->stages, stages[origins.items[wire]]);
    netlist_free(&cut->circuit);
    netlist_free(&cut->uncut);
    cut->circuit = staged;
    cut->uncut = uncut;
    cut->depth = netlist_depth(&staged);
    array_free(&origins);
    free(stages);
}

bool cells_stage(staged_design *out, const design *target, const mapped_netlist *cells,
                 const timing_setup *setup, const options *settings, cancel_flag cancel,
                 failure *error) {
    const library_cell **bound = mapped_bind(cells, setup->library, error);
    cell_kit *kit = bound ? kit_create(setup->library, setup->wire_load,
                                       settings->time_target == OPTION_MAX, error)
                          : NULL;
    if (!kit) {
        free(bound);
        return false;
    }
    *out = better_attempt(&(staging){target, cells, bound, kit, setup, settings, cancel});
    out->cells->lineage.conditions = cells->lineage.conditions;
    open_cells(out->cut, cells);
    kit_free(kit);
    free(bound);
    return !cancelled(cancel) || fail(error, FAILURE_INTERRUPTED, "interrupted");
}

void staged_design_free(staged_design *gone) {
    pipeline_free(gone->cut);
    mapped_release(gone->cells);
    array_free(&gone->arrivals);
    *gone = (staged_design){0};
}
