/* The timing view: one output bit's critical path, cell by cell. */
#include "views/common/cache.h"
#include "views/common/figures.h"
#include "views/view.h"

typedef struct {
    timing_report report;
    term_id *terms; /* by wire; NULL for a pipeline, whose nets are in no e-graph */
    failure error;  /* if the report has no wires */
} timed_design;

static void timed_free(void *table) {
    timed_design *timed = table;
    timing_report_free(&timed->report);
    free(timed->terms);
    free(timed);
}

static const timed_design *timed_design_of(exploration *run, view_state *state) {
    timed_design *timed = cache_find(state, CACHED_TIMING, 0);
    if (timed)
        return timed;
    const mapped_netlist *cells = exploration_cells(run, exploration_best(run));
    timed = allocate(1, sizeof *timed);
    exploration_time(run, cells, &timed->report, &timed->error);
    if (cells == exploration_best(run)->cells)
        timed->terms = mapped_terms(cells, &exploration_design(run)->terms);
    return cache_keep(state, CACHED_TIMING, 0, timed, timed_free);
}

typedef struct {
    uint32_t wire, edge;
} path_point;

typedef struct {
    const design *shape;
    const mapped_netlist *cells;
    const timed_design *timed;
    ARRAY(path_point) points; /* from the output back */
    uint32_t name_width;
} path;

static caption cell_caption(const path *way, path_point point) {
    const mapped_gate *driver = mapped_driver(way->cells, point.wire);
    const mapped_flip_flop *source = mapped_flip_flop_on(way->cells, point.wire);
    if (!driver)
        return caption_format("%s %s", source ? way->cells->names.items[source->name] : "input",
                              figure_input(way->shape, point.wire - FIRST_INPUT_WIRE).string);
    return caption_format("%s", way->cells->names.items[driver->name]);
}

static void trace(path *way, path_point point) {
    const wire_timing *wires = way->timed->report.wires;
    for (;;) {
        array_push(&way->points, point);
        way->name_width =
            GREATER(way->name_width, (uint32_t)strlen(cell_caption(way, point).string) + 1);
        if (!mapped_driver(way->cells, point.wire))
            return;
        const edge_timing *timed = &wires[point.wire].edges[point.edge];
        point = (path_point){timed->from_wire, timed->from_edge};
    }
}

static caption arc_caption(const path *way, path_point point) {
    const mapped_gate *driver = mapped_driver(way->cells, point.wire);
    const mapped_flip_flop *source = mapped_flip_flop_on(way->cells, point.wire);
    if (source)
        return caption_format("%s→%s",
                              way->timed->report.bound[source->name]->inputs[PIN_CLOCK].name,
                              way->timed->report.bound[source->name]->outputs[source->output].name);
    if (!driver)
        return caption_format("%s", "");
    const library_cell *cell = way->timed->report.bound[driver->name];
    uint32_t pin = way->timed->report.wires[point.wire].edges[point.edge].from_pin;
    return caption_format("%s→%s",
                          pin < cell->input_count ? cell->inputs[pin].name : cell->outputs[0].name,
                          cell->outputs[driver->output].name);
}

static void draw_point(canvas *page, const path *way, path_point point, float before) {
    const wire_timing *net = &way->timed->report.wires[point.wire];
    const edge_timing *timed = &net->edges[point.edge];
    float slack = GREATER(timed->required - timed->arrival, 0);
    canvas_left(page, STYLE_STRONG, cell_caption(way, point).string, way->name_width);
    if (way->timed->terms)
        canvas_spot(page, 0, (view_target){TARGET_TERM, .id = way->timed->terms[point.wire]},
                    NO_ID);
    canvas_left(page, STYLE_FAINT, arc_caption(way, point).string, 8);
    canvas_format(page, STYLE_PLAIN, "%s%4u%7.1f%7.1f%7.1f", point.edge == RISE ? "↑" : "↓",
                  net->sinks, timed->load, timed->slew, timed->arrival - before);
    canvas_format(page, STYLE_STRONG, "%8.1f", timed->arrival);
    canvas_format(page, slack < 0.05F ? STYLE_CRITICAL : STYLE_GOOD, "%7.1f", slack);
    if (net->is_overloaded)
        canvas_add(page, STYLE_BAD, " overloaded");
    canvas_newline(page);
}

static void draw_path(canvas *page, path *way, path_end end) {
    trace(way, (path_point){end.wire, end.edge});
    canvas_left(page, STYLE_HEADING, "cell", way->name_width);
    canvas_add(page, STYLE_HEADING, "arc     sinks   load   slew  delay arrival  slack");
    canvas_newline(page);
    float before = 0;
    while (way->points.count) {
        path_point point = array_pop(&way->points);
        draw_point(page, way, point, before);
        before = way->timed->report.wires[point.wire].edges[point.edge].arrival;
    }
    if (end.taker) {
        canvas_left(page, STYLE_STRONG, way->cells->names.items[end.taker->name], way->name_width);
        canvas_format(page, STYLE_FAINT, "%-27s", "set-up");
        canvas_format(page, STYLE_PLAIN, "%7.1f", end.margin);
        canvas_format(page, STYLE_STRONG, "%8.1f", end.time);
        canvas_newline(page);
    }
    array_free(&way->points);
}

static void draw_timing(canvas *page, exploration *run, view_state *state) {
    const mapped_netlist *cells = exploration_cells(run, exploration_best(run));
    if (!cells) {
        canvas_paragraph(
            page, STYLE_PLAIN,
            exploration_options(run)->map
                ? "The design is not yet in library cells; 'run' takes it there, in phase 3."
                : "Only a design in library cells has times in ps: 'set map on', and then 'run'.");
        return;
    }
    bool is_cut = cells != exploration_best(run)->cells;
    path way = {.shape = is_cut ? exploration_pipeline(run, exploration_best(run))->shape
                                : exploration_design(run),
                .cells = cells,
                .timed = timed_design_of(run, state)};
    const timing_setup *setup = &way.timed->report.setup;
    if (!way.timed->report.wires) {
        canvas_paragraph(page, STYLE_BAD, way.timed->error.message);
        return;
    }
    /* A pipeline has other output bits than the delay view. */
    uint32_t chosen = is_cut ? NO_ID : state->selected_bit, bit = chosen;
    for (uint32_t other = 0; chosen >= cells->outputs.count && other < cells->outputs.count;
         other++)
        bit = !other || cells->bit_ps.items[other] >= cells->bit_ps.items[bit] ? other : bit;
    path_end end = mapped_end_of(cells, way.timed->report.bound, way.timed->report.wires, bit);
    const mapped_gate *driver = mapped_driver(cells, end.wire);
    bool is_constant = driver ? driver->shape <= SHAPE_HIGH : end.wire < FIRST_INPUT_WIRE;
    canvas_pin(page, 2);
    canvas_format(page, STYLE_HEADING, "%s ", figure_output(way.shape, bit).string);
    canvas_format(page, STYLE_PLAIN, "settles after %.1f ps; the design after %.1f ps",
                  cells->bit_ps.items[bit], cells->figures.delay_ps);
    canvas_newline(page);
    if (is_constant)
        canvas_paragraph(page, STYLE_PLAIN, "It is a constant.");
    else
        draw_path(page, &way, end);
    canvas_newline(page);
    text legend = {0};
    text_format(
        &legend,
        "Loads are in fF and times in ps. Slack is how much later a net could be before the design is. The cells are %s's, with %s driving each input, %g fF on each output and %g fF of wire for each pin. A gate of `arrival` is %.1f ps. %s",
        setup->library->name, setup->driver->name, setup->output_load, setup->wire_load,
        setup->library->stage_ps,
        is_cut ? "This is the longest path of any stage." : "The delay view chooses the bit.");
    canvas_explain(page, text_string(&legend));
    array_free(&legend);
}

const view timing_view = {"timing", "a bit's critical path through the library's cells",
                          draw_timing};
