#include "engine/logic/mapped/timer.h"

#include <math.h>

typedef struct {
    float delay, slew;
} arc_time;

static arc_time time_arc(const timing_setup *setup, const library_output *output, timing_arc arc,
                         float slew, float load) {
    const timing_axis *slews = &setup->library->slews;
    const timing_patch *patch = arc_patch(output, arc, axis_span(&output->loads, load),
                                          axis_span(slews, slew), slews->spans);
    quad lanes = patch->unloaded + load * patch->per_load;
    return (arc_time){lanes[LANE_DELAY] + slew * lanes[LANE_DELAY_PER_SLEW],
                      lanes[LANE_SLEW] + slew * lanes[LANE_SLEW_PER_SLEW]};
}

float input_start(const timing_setup *setup, uint32_t bit, uint32_t edge) {
    const library_output *output = &setup->driver->outputs[0];
    float stages = setup->arrivals->count ? (float)setup->arrivals->items[bit] / GATE_DELAY : 0;
    return stages * setup->library->stage_ps -
           time_arc(setup, output, output->arcs[edge][0], 0, 0).delay;
}

typedef struct {
    const mapped_netlist *cells;
    const library_cell **bound;
    const timing_setup *setup;
    wire_timing *wires;
} timer;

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
        for (uint32_t pin = 0; !next->is_second && pin < cell->input_count; pin++) {
            const library_input *input = &cell->inputs[pin];
            wire_timing *net = &work->wires[next->pins[pin]];
            add_load(net, input->capacitance[RISE] + wire_load,
                     input->capacitance[FALL] + wire_load);
            net->most_slew = fminf(net->most_slew, input->most_slew);
        }
    }
    EACH(bit, work->cells->outputs)
        add_load(&work->wires[work->cells->outputs.items[bit]], work->setup->output_load,
                 work->setup->output_load);
}

static void check_limits(wire_timing *net, const library_output *output) {
    for (uint32_t edge = 0; edge < EDGES; edge++)
        net->is_overloaded |= net->edges[edge].load > output->most_load ||
                              net->edges[edge].slew > fminf(net->most_slew, output->most_slew);
}

static void time_input(const timer *work, uint32_t bit) {
    const library_output *output = &work->setup->driver->outputs[0];
    wire_timing *net = &work->wires[FIRST_INPUT_WIRE + bit];
    for (uint32_t edge = 0; edge < EDGES; edge++) {
        arc_time driven =
            time_arc(work->setup, output, output->arcs[edge][0], 0, net->edges[edge].load);
        net->edges[edge].arrival = input_start(work->setup, bit, edge) + driven.delay;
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
            arc_time taken = time_arc(work->setup, output, arc, from->slew, to->load);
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

static float latest_at(const wire_timing *net) {
    return net->edges[later_edge(net)].arrival;
}

wire_timing *mapped_time(const mapped_netlist *cells, const library_cell **bound,
                         const timing_setup *setup) {
    uint32_t count = mapped_wire_count(cells);
    timer work = {cells, bound, setup, allocate(count, sizeof(wire_timing))};
    for (uint32_t wire = 0; wire < count; wire++)
        work.wires[wire] = (wire_timing){.edges = {{.required = INFINITY}, {.required = INFINITY}},
                                         .most_slew = INFINITY};
    load_wires(&work);
    for (uint32_t bit = 0; bit < cells->input_count; bit++)
        time_input(&work, bit);
    for (uint32_t wire = mapped_first_gate(cells); wire < count; wire++)
        time_gate(&work, wire, false);
    float latest = 0;
    EACH(bit, cells->outputs)
        latest = fmaxf(latest, latest_at(&work.wires[cells->outputs.items[bit]]));
    EACH(bit, cells->outputs)
        for (uint32_t edge = 0; edge < EDGES; edge++)
            work.wires[cells->outputs.items[bit]].edges[edge].required = latest;
    for (uint32_t wire = count; wire-- > mapped_first_gate(cells);)
        time_gate(&work, wire, true);
    return work.wires;
}

void mapped_measure(mapped_netlist *cells, const timing_setup *setup) {
    failure error;
    const library_cell **bound = mapped_bind(cells, setup->library, &error);
    assert(bound && cells->owners == 1);
    wire_timing *wires = mapped_time(cells, bound, setup);
    mapped_figures found = {0};
    double area = 0;
    EACH(i, cells->gates) {
        area += cells->gates.items[i].is_second ? 0 : bound[cells->gates.items[i].name]->area;
        found.cells += !cells->gates.items[i].is_second;
    }
    found.area = (float)area;
    for (uint32_t wire = 0; wire < mapped_wire_count(cells); wire++)
        found.overloads += wires[wire].is_overloaded;
    array_resize(&cells->bit_ps, cells->outputs.count);
    EACH(bit, cells->outputs) {
        cells->bit_ps.items[bit] = fmaxf(0, latest_at(&wires[cells->outputs.items[bit]]));
        found.delay_ps = fmaxf(found.delay_ps, cells->bit_ps.items[bit]);
    }
    cells->figures = found;
    free(wires);
    free(bound);
}
