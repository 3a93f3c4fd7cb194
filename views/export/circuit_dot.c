/* The best design as DOT, flowing from the inputs on the left to the outputs on the right. */
#include "views/export/export.h"

#include "engine/flow/inspect.h"
#include "views/export/markup.h"

typedef struct {
    bool met, drawn, critical;
} wire_marks;

typedef struct {
    uint32_t first_bit, width;
} output_word;

typedef struct {
    text *out;
    const design *target;
    netlist circuit;
    ARRAY(output_word) outputs; /* beside the netlist's */
    delay *arrivals;            /* by wire, as is the next */
    wire_marks *marks;
    id_list met; /* wires that are drawn or are stubs, from the outputs back */
    delay latest;
    bool finished;
} schematic;

static wire_marks *marks_of(const schematic *sheet, literal signal) {
    return &sheet->marks[literal_wire(signal)];
}

static delay arrival_of(const schematic *sheet, literal signal) {
    return sheet->arrivals[literal_wire(signal)];
}

static id_span pins_of(const schematic *sheet, literal signal) {
    const wire_driver *driver = netlist_driver(&sheet->circuit, literal_wire(signal));
    return driver ? netlist_pins(&sheet->circuit, driver->instance) : EMPTY_SPAN;
}

static symbol operator_at(const schematic *sheet, literal signal) {
    uint32_t wire = literal_wire(signal);
    return netlist_driver(&sheet->circuit, wire) ? netlist_operator(&sheet->circuit, wire)
                                                 : symbol_make(OP_INPUT, wire - 1);
}

static void choose_outputs(schematic *sheet, term_store *terms, const word_list *words,
                           uint32_t bit) {
    word_list bits = {0}, chosen = {0};
    sheet->finished = words_split(terms, words, &bits);
    if (bit != NO_ID)
        sheet->finished = bits.items[bit].term != NO_TERM;
    const word_list *shown = sheet->finished ? &bits : words;
    uint32_t first_bit = 0;
    EACH(index, *shown) {
        word output = shown->items[index];
        if (bit == NO_ID || (bit >= first_bit && bit < first_bit + output.width)) {
            array_push(&sheet->outputs, (output_word){first_bit, output.width});
            array_push(&chosen, output);
        }
        first_bit += output.width;
    }
    sheet->circuit = netlist_of_terms(sheet->target, &chosen);
    array_free(&chosen, &bits);
}

/* Marks one longest path. */
static void mark_critical_path(schematic *sheet) {
    literal signal = sheet->circuit.outputs.items[0];
    EACH(index, sheet->outputs)
        if (arrival_of(sheet, sheet->circuit.outputs.items[index]) >= arrival_of(sheet, signal))
            signal = sheet->circuit.outputs.items[index];
    sheet->latest = arrival_of(sheet, signal);
    while (sheet->finished) {
        marks_of(sheet, signal)->critical = true;
        id_span pins = pins_of(sheet, signal);
        if (!pins.count)
            break;
        signal = pins.items[0];
        EACH(index, pins)
            if (arrival_of(sheet, pins.items[index]) > arrival_of(sheet, signal))
                signal = pins.items[index];
    }
}

static void meet(schematic *sheet, id_span signals) {
    EACH(index, signals) {
        if (!marks_of(sheet, signals.items[index])->met)
            array_push(&sheet->met, signals.items[index]);
        marks_of(sheet, signals.items[index])->met = true;
    }
}

static coverage choose_wires(schematic *sheet, uint32_t most) {
    coverage shown = {0};
    EACH(index, sheet->circuit.drivers)
        shown.total +=
            !is_leaf(operator_at(sheet, literal_of(netlist_first_driven(&sheet->circuit) + index)));
    meet(sheet, SPAN_OF(sheet->circuit.outputs));
    EACH(index, sheet->met) {
        literal signal = sheet->met.items[index];
        bool leaf = is_leaf(operator_at(sheet, signal));
        if (!leaf && shown.drawn == most)
            continue;
        marks_of(sheet, signal)->drawn = true;
        shown.drawn += !leaf;
        meet(sheet, pins_of(sheet, signal));
    }
    return shown;
}

/* A drawn cell's box is numbered by its instance, and anything else after those, by its wire. */
static uint32_t box_of(const schematic *sheet, literal signal) {
    const wire_driver *driver = netlist_driver(&sheet->circuit, literal_wire(signal));
    return driver && marks_of(sheet, signal)->drawn
               ? driver->instance
               : sheet->circuit.instances.count + literal_wire(signal);
}

/* An inverter is a bubble at the end of a wire. */
static void draw_wire(schematic *sheet, literal source, const char *sink, bool into_critical) {
    symbol label = operator_at(sheet, source);
    text_format(sheet->out, "  t%u", box_of(sheet, source));
    if (is_cell(label) && marks_of(sheet, source)->drawn)
        text_format(sheet->out, ":%c:e", *operator_output(label)->name);
    text_format(sheet->out, " -> %s [%s%s]\n", sink,
                literal_inverted(source) ? "arrowhead=odot arrowsize=0.9 " : "",
                into_critical && marks_of(sheet, source)->critical ? "color=\"" ORANGE
                                                                     "\" penwidth=2 weight=4"
                                                                   : "");
}

static void draw_label(const schematic *sheet, symbol label) {
    text *out = sheet->out;
    if (is_cell(label)) {
        const cell_type *type = operator_cell(label);
        text_format(out, "<table border=\"0\" cellspacing=\"0\"><tr><td rowspan=\"%u\">%s</td>",
                    type->output_count, type->label);
        for (uint32_t i = 0; i < type->output_count; i++)
            text_format(out, "%s<td port=\"%c\"><font point-size=\"9\">%c</font></td></tr>",
                        i ? "<tr>" : "", *type->outputs[i].name, *type->outputs[i].name);
        text_add(out, "</table>>, margin=\"0.02,0\", fillcolor=\"" PALE_GREEN "\"");
    } else if (is_gate(label)) {
        text_format(out, "<font point-size=\"10\">%s</font>>, fillcolor=\"%s\"",
                    operator_cell(label)->label, label == OP_XOR ? PALE_BLUE : "white");
    } else {
        markup_symbol(out, sheet->target, label);
        text_add(out, is_leaf(label) ? ">, shape=ellipse, margin=0" : ">");
    }
}

static void draw_box(schematic *sheet, literal signal, bool is_critical) {
    text name = {0};
    text_format(&name, "t%u", box_of(sheet, signal));
    if (marks_of(sheet, signal)->drawn) {
        text_format(sheet->out, "  %s [label=<", text_string(&name));
        draw_label(sheet, operator_at(sheet, signal));
        text_add(sheet->out, is_critical ? ", color=\"" ORANGE "\", penwidth=2]\n" : "]\n");
        id_span pins = pins_of(sheet, signal);
        EACH(index, pins)
            draw_wire(sheet, pins.items[index], text_string(&name), is_critical);
    } else {
        text_format(sheet->out, "  %s [label=\"...\", style=\"dotted,rounded\"]\n",
                    text_string(&name));
    }
    array_free(&name);
}

static void draw_boxes(schematic *sheet) {
    wire_marks *boxes = allocate(
        sheet->circuit.instances.count + netlist_wire_count(&sheet->circuit), sizeof *boxes);
    EACH(index, sheet->met)
        boxes[box_of(sheet, sheet->met.items[index])].critical |=
            marks_of(sheet, sheet->met.items[index])->critical;
    EACH(index, sheet->met) {
        wire_marks *box = &boxes[box_of(sheet, sheet->met.items[index])];
        if (!box->drawn)
            draw_box(sheet, sheet->met.items[index], box->critical);
        box->drawn = true;
    }
    free(boxes);
}

static void draw_outputs(schematic *sheet) {
    text sink = {0};
    EACH(index, sheet->outputs) {
        output_word output = sheet->outputs.items[index];
        delay arrival = arrival_of(sheet, sheet->circuit.outputs.items[index]);
        sink.count = 0;
        text_format(&sink, "output%u", index);
        text_format(sheet->out, "  { rank=sink; %s [shape=plaintext, style=\"\", label=<<b>",
                    text_string(&sink));
        markup_outputs(sheet->out, sheet->target, output.first_bit, output.width);
        text_add(sheet->out, "</b>");
        if (sheet->finished)
            text_format(sheet->out, "<br/><font point-size=\"9\">depth %d</font>",
                        arrival / GATE_DELAY);
        text_add(sheet->out, ">] }\n");
        draw_wire(sheet, sheet->circuit.outputs.items[index], text_string(&sink),
                  arrival == sheet->latest);
    }
    array_free(&sink);
}

static void draw_caption(const schematic *sheet, uint32_t iteration, coverage shown) {
    text title = {0}, legend = {0};
    markup_dot(&title, sheet->target->name);
    text_format(&title, ": the best design at iteration %u", iteration);
    if (sheet->finished)
        text_format(&legend,
                    "Depth %d. A bubble inverts. <font color=\"" ORANGE
                    "\">Orange is a critical path.</font>",
                    sheet->latest / GATE_DELAY);
    else
        text_add(&legend, "Arithmetic is still left in it. A bubble inverts.");
    if (shown.drawn < shown.total)
        text_format(&legend, "<br/>Left out: %u of %u operators. Dotted stubs mark the cuts.",
                    shown.total - shown.drawn, shown.total);
    markup_begin_graph(sheet->out, text_string(&title), text_string(&legend));
    text_add(sheet->out, "  graph [rankdir=LR, nodesep=0.15, ranksep=0.5]\n"
                         "  edge [color=\"" GREY "\", arrowsize=0.5]\n");
    array_free(&title, &legend);
}

coverage export_circuit_dot(text *out, const exploration *run, uint32_t bit, uint32_t most) {
    if (exploration_best(run)->cells)
        return export_cells_dot(out, run, bit, most);
    schematic sheet = {.out = out, .target = exploration_design(run)};
    choose_outputs(&sheet, &exploration_design(run)->terms, &exploration_best(run)->words, bit);
    sheet.arrivals = netlist_arrivals(&sheet.circuit, &UNIT_DELAYS);
    sheet.marks = allocate(netlist_wire_count(&sheet.circuit), sizeof *sheet.marks);
    mark_critical_path(&sheet);
    coverage shown = choose_wires(&sheet, most);

    draw_caption(&sheet, exploration_present(run), shown);
    draw_outputs(&sheet);
    draw_boxes(&sheet);
    text_add(out, "}\n");

    netlist_free(&sheet.circuit);
    array_free(&sheet.outputs);
    free(sheet.arrivals);
    free(sheet.marks);
    array_free(&sheet.met);
    return shown;
}
