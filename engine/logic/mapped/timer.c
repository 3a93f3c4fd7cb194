#include "engine/logic/mapped/timer.h"

#include <math.h>

static arc_time time_arc(const cell_library *library, const library_output *output, timing_arc arc,
                         float slew, float load) {
    const timing_axis *slews = &library->slews;
    const timing_patch *patch = arc_patch(output, arc, axis_span(&output->loads, load),
                                          axis_span(slews, slew), slews->spans);
    quad lanes = patch->unloaded + load * patch->per_load;
    return (arc_time){lanes[LANE_DELAY] + slew * lanes[LANE_DELAY_PER_SLEW],
                      lanes[LANE_SLEW] + slew * lanes[LANE_SLEW_PER_SLEW]};
}

arc_time source_time(const cell_library *library, const library_output *source, uint32_t edge,
                     float load) {
    return time_arc(library, source, source->arcs[edge][0], 0, load);
}

float input_start(const timing_setup *setup, const library_output *source, uint32_t bit,
                  uint32_t edge) {
    if (source != &setup->driver->outputs[0])
        return 0;
    float stages = setup->arrivals->count ? (float)setup->arrivals->items[bit] / GATE_DELAY : 0;
    return stages * setup->library->stage_ps - source_time(setup->library, source, edge, 0).delay;
}

end_demand end_demand_of(const timing_setup *setup, const library_cell *cell, uint32_t end) {
    if (end == END_NAMED)
        return (end_demand){{setup->output_load, setup->output_load}, INFINITY, NULL};
    const library_input *pin = &cell->inputs[end];
    if (end == PIN_CLOCK)
        return (end_demand){{0, 0}, INFINITY, cell->flip_flop->setups[end]};
    return (end_demand){
        {pin->capacitance[RISE] + setup->wire_load, pin->capacitance[FALL] + setup->wire_load},
        pin->most_slew,
        cell->flip_flop->setups[end]};
}

typedef struct {
    uint32_t wire;
    end_demand asked;
} timed_end;

typedef struct {
    const mapped_netlist *cells;
    const library_cell **bound;
    const timing_setup *setup;
    wire_timing *wires;
    bool *is_live;
    ARRAY(timed_end) ends;
} timer;

static void list_ends(timer *work) {
    const mapped_netlist *cells = work->cells;
    EACH(bit, cells->outputs)
        if (!mapped_output_is_spare(cells, bit))
            array_push(&work->ends, (timed_end){cells->outputs.items[bit],
                                                end_demand_of(work->setup, NULL, END_NAMED)});
    EACH(i, cells->flip_flops) {
        const mapped_flip_flop *taker = &cells->flip_flops.items[i];
        for (uint32_t end = PIN_DATA; end < FLIP_FLOP_ENDS; end++)
            if (taker->ends[end] != NO_WIRE)
                array_push(&work->ends,
                           (timed_end){taker->ends[end],
                                       end_demand_of(work->setup, work->bound[taker->name], end)});
    }
}

static void add_load(wire_timing *net, float rise, float fall) {
    net->edges[RISE].load += rise;
    net->edges[FALL].load += fall;
    net->sinks++;
}

static void load_wires(const timer *work) {
    float wire_load = work->setup->wire_load;
    EACH(i, work->cells->gates) {
        const mapped_gate *next = &work->cells->gates.items[i];
        const library_cell *cell = work->bound[next->name];
        if (!work->is_live[mapped_first_gate(work->cells) + i])
            continue;
        for (uint32_t pin = 0; !next->is_second && pin < cell->input_count; pin++) {
            const library_input *input = &cell->inputs[pin];
            wire_timing *net = &work->wires[next->pins[pin]];
            add_load(net, input->capacitance[RISE] + wire_load,
                     input->capacitance[FALL] + wire_load);
            net->most_slew = fminf(net->most_slew, input->most_slew);
        }
    }
    EACH(at, work->ends) {
        const end_demand *asked = &work->ends.items[at].asked;
        wire_timing *net = &work->wires[work->ends.items[at].wire];
        add_load(net, asked->loads[RISE], asked->loads[FALL]);
        net->most_slew = fminf(net->most_slew, asked->most_slew);
    }
}

static void check_limits(wire_timing *net, const library_output *output) {
    for (uint32_t edge = 0; edge < EDGES; edge++)
        net->is_overloaded |= net->edges[edge].load > output->most_load ||
                              net->edges[edge].slew > fminf(net->most_slew, output->most_slew);
}

static void time_input(const timer *work, uint32_t bit) {
    const mapped_flip_flop *source = mapped_flip_flop_on(work->cells, FIRST_INPUT_WIRE + bit);
    const library_output *output = source ? &work->bound[source->name]->outputs[source->output]
                                          : &work->setup->driver->outputs[0];
    wire_timing *net = &work->wires[FIRST_INPUT_WIRE + bit];
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        arc_time driven = source_time(work->setup->library, output, edge, net->edges[edge].load);
        net->edges[edge].arrival = input_start(work->setup, output, bit, edge) + driven.delay;
        net->edges[edge].slew = driven.slew;
    }
    check_limits(net, output);
}

/* Sets a gate's arrivals and slews, or going backward tightens the required times of its pins. */
static void time_gate(const timer *work, uint32_t wire, bool backward) {
    const mapped_gate *next = mapped_driver(work->cells, wire);
    const library_cell *cell = work->bound[next->name];
    const library_output *output = &cell->outputs[next->output];
    for (uint32_t edge = 0; edge < EDGES; edge++)
        for (uint32_t i = 0; i < output->arc_counts[edge]; i++) {
            timing_arc arc = output->arcs[edge][i];
            uint32_t source = arc.pin < cell->input_count ? next->pins[arc.pin] : wire - 1;
            edge_timing *from = &work->wires[source].edges[arc.edge],
                        *to = &work->wires[wire].edges[edge];
            arc_time taken = time_arc(work->setup->library, output, arc, from->slew, to->load);
            if (backward) {
                from->required = fminf(from->required, to->required - taken.delay);
                continue;
            }
            to->slew = fmaxf(to->slew, taken.slew);
            if (!i || from->arrival + taken.delay > to->arrival)
                *to = (edge_timing){from->arrival + taken.delay,
                                    to->slew,
                                    to->load,
                                    INFINITY,
                                    source,
                                    arc.pin,
                                    arc.edge};
        }
    if (cell->input_count)
        check_limits(&work->wires[wire], output);
}

static bool is_constant(const mapped_netlist *cells, uint32_t wire) {
    const mapped_gate *driver = mapped_driver(cells, wire);
    return driver ? driver->shape <= SHAPE_HIGH : wire < FIRST_INPUT_WIRE;
}

static path_end later_end(const mapped_netlist *cells, const wire_timing *wires, uint32_t wire,
                          const end_demand *asked) {
    path_end latest = {wire, RISE, 0, 0, NULL};
    for (uint32_t edge = 0; edge < EDGES && !is_constant(cells, wire); edge++) {
        const edge_timing *timed = &wires[wire].edges[edge];
        float margin = end_margin(asked, edge, timed->slew);
        if (!edge || timed->arrival + margin > latest.time)
            latest = (path_end){wire, edge, margin, timed->arrival + margin, NULL};
    }
    return latest;
}

/* Returns the longest path's time. */
static float require_ends(const timer *work) {
    float latest = 0;
    EACH(at, work->ends)
        latest = fmaxf(latest, later_end(work->cells, work->wires, work->ends.items[at].wire,
                                         &work->ends.items[at].asked)
                                   .time);
    EACH(at, work->ends)
        for (uint32_t edge = 0; edge < EDGES; edge++) {
            edge_timing *timed = &work->wires[work->ends.items[at].wire].edges[edge];
            timed->required =
                fminf(timed->required,
                      latest - end_margin(&work->ends.items[at].asked, edge, timed->slew));
        }
    return latest;
}

static wire_timing *time_all(const mapped_netlist *cells, const library_cell **bound,
                             const timing_setup *setup, float *longest) {
    uint32_t count = mapped_wire_count(cells);
    timer work = {cells, bound, setup, allocate(count, sizeof(wire_timing)),
                  .is_live = mapped_find_live(cells)};
    for (uint32_t wire = 0; wire < count; wire++)
        work.wires[wire] = (wire_timing){.edges = {{.required = INFINITY}, {.required = INFINITY}},
                                         .most_slew = INFINITY};
    list_ends(&work);
    load_wires(&work);
    for (uint32_t bit = 0; bit < cells->input_count; bit++)
        time_input(&work, bit);
    for (uint32_t wire = mapped_first_gate(cells); wire < count; wire++)
        time_gate(&work, wire, false);
    *longest = require_ends(&work);
    for (uint32_t wire = count; wire-- > mapped_first_gate(cells);)
        time_gate(&work, wire, true);
    free(work.is_live);
    array_free(&work.ends);
    return work.wires;
}

wire_timing *mapped_time(const mapped_netlist *cells, const library_cell **bound,
                         const timing_setup *setup) {
    float longest;
    return time_all(cells, bound, setup, &longest);
}

static path_end data_end(const mapped_netlist *cells, const library_cell **bound,
                         const wire_timing *wires, const mapped_flip_flop *taker) {
    path_end found =
        later_end(cells, wires, taker->ends[PIN_DATA],
                  &(end_demand){.setups = bound[taker->name]->flip_flop->setups[PIN_DATA]});
    found.taker = taker;
    return found;
}

path_end mapped_end_of(const mapped_netlist *cells, const library_cell **bound,
                       const wire_timing *wires, uint32_t bit) {
    EACH(i, cells->flip_flops)
        if (cells->flip_flops.items[i].next == bit)
            return data_end(cells, bound, wires, &cells->flip_flops.items[i]);
    return later_end(cells, wires, cells->outputs.items[bit], &(end_demand){0});
}

void mapped_measure(mapped_netlist *cells, const timing_setup *setup) {
    failure error;
    const library_cell **bound = mapped_bind(cells, setup->library, &error);
    assert(bound && cells->owners == 1);
    mapped_figures found = {.cells = cells->flip_flops.count};
    wire_timing *wires = time_all(cells, bound, setup, &found.delay_ps);
    bool *is_live = mapped_find_live(cells);
    double area = 0;
    EACH(i, cells->gates)
        if (!cells->gates.items[i].is_second && is_live[mapped_first_gate(cells) + i]) {
            area += bound[cells->gates.items[i].name]->area;
            found.cells++;
        }
    EACH(i, cells->flip_flops)
        area += bound[cells->flip_flops.items[i].name]->area;
    found.area = (float)area;
    for (uint32_t wire = 0; wire < mapped_wire_count(cells); wire++)
        found.overloads += wires[wire].is_overloaded && is_live[wire];
    array_resize(&cells->bit_ps, cells->outputs.count);
    EACH(bit, cells->outputs)
        cells->bit_ps.items[bit] = fmaxf(0, mapped_end_of(cells, bound, wires, bit).time);
    cells->figures = found;
    free(is_live);
    free(wires);
    free(bound);
}
