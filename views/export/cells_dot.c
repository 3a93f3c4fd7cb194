/* A design in library cells as DOT. */
#include "views/export/export.h"
#include "views/export/markup.h"

typedef struct {
    text *out;
    const design *target;
    const mapped_netlist *cells;
    const wire_timing *wires; /* NULL without the library */
    uint32_t *ranks;          /* by wire: its place in `met`, plus 1 */
    uint32_t *critical_pins;  /* by wire: one more than the pin on the critical path, or 0 */
    id_list met;              /* the nearest to the outputs first */
    uint32_t drawn;
} cell_sheet;

static void meet(cell_sheet *sheet, uint32_t wire) {
    if (sheet->ranks[wire])
        return;
    array_push(&sheet->met, wire);
    sheet->ranks[wire] = sheet->met.count;
}

static void mark_path(cell_sheet *sheet, uint32_t wire) {
    uint32_t edge = later_edge(&sheet->wires[wire]);
    while (mapped_driver(sheet->cells, wire) &&
           mapped_driver(sheet->cells, wire)->shape > SHAPE_HIGH) {
        const edge_timing *timed = &sheet->wires[wire].edges[edge];
        meet(sheet, wire);
        sheet->critical_pins[wire] = timed->from_pin + 1;
        wire = timed->from_wire;
        edge = timed->from_edge;
    }
    meet(sheet, wire);
}

static void draw_edge(const cell_sheet *sheet, uint32_t wire, const char *sink, uint32_t number,
                      bool is_critical) {
    if (sheet->ranks[wire] > sheet->drawn)
        text_format(sheet->out,
                    "  s%s%u_%u [shape=point, width=0.03]; s%s%u_%u -> %s%u [style=dotted]\n", sink,
                    number, wire, sink, number, wire, sink, number);
    else
        text_format(sheet->out, "  w%u -> %s%u%s\n", wire, sink, number,
                    is_critical ? " [color=\"" ORANGE "\", penwidth=2]" : "");
}

static void draw_wire(const cell_sheet *sheet, uint32_t wire) {
    text *out = sheet->out;
    const mapped_gate *driver = mapped_driver(sheet->cells, wire);
    text_format(out, "  w%u [label=<", wire);
    if (driver)
        markup_dot(out, sheet->cells->names.items[driver->name]);
    else
        markup_symbol(out, sheet->target,
                      wire < FIRST_INPUT_WIRE ? symbol_make(OP_CONSTANT, wire)
                                              : symbol_make(OP_INPUT, wire - FIRST_INPUT_WIRE));
    if (driver && sheet->wires)
        text_format(out, "<br/><font point-size=\"9\">%s, %.0f ps</font>",
                    cell_shapes[driver->shape].info.name,
                    sheet->wires[wire].edges[later_edge(&sheet->wires[wire])].arrival);
    text_format(out, ">, %s]\n",
                !driver                      ? "shape=ellipse, margin=0"
                : sheet->critical_pins[wire] ? "style=filled, fillcolor=\"" PALE_ORANGE "\""
                                             : "shape=box");
    for (uint32_t pin = 0; driver && pin < shape_pins(driver->shape); pin++)
        draw_edge(sheet, driver->pins[pin], "w", wire, sheet->critical_pins[wire] == pin + 1);
}

static void draw_caption(const cell_sheet *sheet, uint32_t iteration) {
    text title = {0}, legend = {0};
    markup_dot(&title, sheet->target->name);
    text_format(&title, ": the best design at iteration %u", iteration);
    text_format(&legend,
                "%.1f ps, area %.2f. <font color=\"" ORANGE
                "\">Orange is a critical path.</font> An adder cell has a box for each output.",
                sheet->cells->figures.delay_ps, sheet->cells->figures.area);
    if (sheet->drawn < sheet->met.count)
        text_format(&legend, "<br/>Left out: %u of %u signals. Dotted stubs mark the cuts.",
                    sheet->met.count - sheet->drawn, sheet->met.count);
    markup_begin_graph(sheet->out, text_string(&title), text_string(&legend));
    text_add(sheet->out, "  graph [rankdir=LR, nodesep=0.15, ranksep=0.5]\n  edge [color=\"" GREY
                         "\", arrowsize=0.5]\n");
    array_free(&title, &legend);
}

coverage export_cells_dot(text *out, const exploration *run, uint32_t bit, uint32_t most) {
    const mapped_netlist *cells = exploration_best(run)->cells;
    timing_report timed;
    failure ignored;
    exploration_time(run, cells, &timed, &ignored);
    uint32_t count = mapped_wire_count(cells), first = bit == NO_ID ? 0 : bit,
             end = bit == NO_ID ? cells->outputs.count : bit + 1, latest = first;
    cell_sheet sheet = {out,
                        exploration_design(run),
                        cells,
                        timed.wires,
                        allocate(count, sizeof(uint32_t)),
                        allocate(count, sizeof(uint32_t)),
                        {0},
                        0};
    for (uint32_t output = first; output < end; output++)
        latest = cells->bit_ps.items[output] > cells->bit_ps.items[latest] ? output : latest;
    if (timed.wires)
        mark_path(&sheet, cells->outputs.items[latest]);
    for (uint32_t output = first; output < end; output++)
        meet(&sheet, cells->outputs.items[output]);
    EACH(i, sheet.met) {
        const mapped_gate *driver = mapped_driver(cells, sheet.met.items[i]);
        for (uint32_t pin = 0; driver && pin < shape_pins(driver->shape); pin++)
            meet(&sheet, driver->pins[pin]);
    }
    coverage shown = {sheet.drawn = LESSER(most, sheet.met.count), sheet.met.count};
    draw_caption(&sheet, exploration_present(run));
    for (uint32_t i = 0; i < sheet.drawn; i++)
        draw_wire(&sheet, sheet.met.items[i]);
    for (uint32_t output = first; output < end; output++) {
        text_format(out, "  { rank=sink; o%u [shape=plain, label=<", output);
        markup_outputs(out, sheet.target, output, 1);
        text_add(out, ">] }\n");
        draw_edge(&sheet, cells->outputs.items[output], "o", output, output == latest);
    }
    text_add(out, "}\n");
    timing_report_free(&timed);
    free(sheet.ranks);
    free(sheet.critical_pins);
    array_free(&sheet.met);
    return shown;
}
