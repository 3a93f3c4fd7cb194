#include "engine/phases/mapping/staging.h"

#include "engine/phases/mapping/anneal/cover.h"
#include "engine/phases/mapping/chain.h"
#include "engine/phases/mapping/schedule.h"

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

static mapped_netlist *anneal_stages(const pipeline *cut, const mapped_netlist *cells,
                                     const library_cell **bound, const cell_kit *kit,
                                     const timing_setup *setup, const options *settings,
                                     cancel_flag cancel) {
    register_plan registers = register_plan_create(cut->shape, setup, kit->is_for_area);
    step_plan plan = schedule_stages(settings, cut->circuit.drivers.count);
    chain chains[2];
    for (uint32_t index = 0; index < COUNT_OF(chains); index++) {
        chains[index] =
            (chain){settings,
                    board_create(kit, setup, &registers),
                    objective_of(settings),
                    {plan.from, plan.to, plan.moves, UINT32_MAX, NULL, cancel, plan.heat},
                    .keeps_best = true};
        chains[index].work->random.state = 1 + index;
        board_cover_cells(chains[index].work, &cut->circuit, cells, bound);
    }
    chains_run(chains, COUNT_OF(chains), settings->threads != 1);
    bool prefers_second =
        figures_prefer(settings, chains[1].result.cells->figures, chains[0].result.cells->figures);
    mapped_netlist *best = mapped_share(chains[prefers_second].result.cells);
    best->lineage.conditions = cells->lineage.conditions;
    chain_free(&chains[0]);
    chain_free(&chains[1]);
    register_plan_free(&registers);
    return best;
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
    id_list origins = {0};
    netlist circuit = mapped_circuit(cells, &origins);
    stage_delays delays = measure_cells(cells, bound, setup, &origins, kit->is_for_area);
    out->cut = pipeline_create(target, circuit, &delays, (uint32_t)settings->latency);
    out->arrivals = arrivals_in(out->cut->shape, target, setup->arrivals);
    timing_setup staged = *setup;
    staged.arrivals = &out->arrivals;
    out->cells = anneal_stages(out->cut, cells, bound, kit, &staged, settings, cancel);
    open_cells(out->cut, cells);
    array_free(&origins, &delays.by_wire);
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
