/* The best design as DOT, flowing from the inputs on the left to the outputs on the right. */
#include "views/export/export.h"

#include "engine/flow/delivery.h"
#include "views/export/markup.h"

typedef struct {
    bool met, drawn, critical;
    bool has_box; /* its box, which the two halves of an adder share, has been written */
} term_marks;

typedef struct {
    term_id term;
    uint32_t first_bit, width;
} output_word;

typedef struct {
    text *out;
    const design *target;
    term_store terms; /* a copy, since finding the other half of an adder adds terms */
    ARRAY(output_word) outputs;
    term_cone cone;
    delay *arrivals; /* by position in the cone, as is the next */
    term_marks *marks;
    id_list met; /* terms that are drawn or are stubs, from the outputs back */
    delay latest;
    bool finished;
} schematic;

/* An inverter is drawn as a bubble at the end of a wire, so wires start behind them. */
static term_id behind_inverters(const schematic *sheet, term_id term, bool *inverted) {
    for (*inverted = false; term_symbol(&sheet->terms, term) == OP_NOT; *inverted = !*inverted)
        term = term_children(&sheet->terms, term).items[0];
    return term;
}

static term_marks *marks_of(const schematic *sheet, term_id term) {
    bool inverted;
    return &sheet
                ->marks[term_cone_position(&sheet->cone, behind_inverters(sheet, term, &inverted))];
}

static delay arrival_of(const schematic *sheet, term_id term) {
    return sheet->arrivals[term_cone_position(&sheet->cone, term)];
}

static void choose_outputs(schematic *sheet, const word_list *best, uint32_t bit) {
    word_list words = {0}, bits = {0};
    EACH(index, *best)
        array_push(&words, (word){term_transplant(&sheet->terms, &sheet->target->terms,
                                                  best->items[index].term, NULL),
                                  best->items[index].width});
    sheet->finished = words_split(&sheet->terms, &words, &bits);
    if (bit != NO_ID)
        sheet->finished = bits.items[bit].term != NO_TERM;
    const word_list *shown = sheet->finished ? &bits : &words;
    uint32_t first_bit = 0;
    EACH(index, *shown) {
        word output = shown->items[index];
        if (bit == NO_ID || (bit >= first_bit && bit < first_bit + output.width)) {
            array_push(&sheet->outputs, (output_word){output.term, first_bit, output.width});
            term_cone_add(&sheet->cone, &sheet->terms, output.term);
        }
        first_bit += output.width;
    }
    array_free(&words);
    array_free(&bits);
}

/* Marks one longest path. */
static void mark_critical_path(schematic *sheet) {
    term_id term = sheet->outputs.items[0].term;
    EACH(index, sheet->outputs)
        if (arrival_of(sheet, sheet->outputs.items[index].term) >= arrival_of(sheet, term))
            term = sheet->outputs.items[index].term;
    sheet->latest = arrival_of(sheet, term);
    while (sheet->finished) {
        marks_of(sheet, term)->critical = true;
        id_span operands = term_children(&sheet->terms, term);
        if (!operands.count)
            break;
        term = operands.items[0];
        EACH(index, operands)
            if (arrival_of(sheet, operands.items[index]) > arrival_of(sheet, term))
                term = operands.items[index];
    }
}

static void meet(schematic *sheet, term_id term) {
    bool inverted;
    if (!marks_of(sheet, term)->met)
        array_push(&sheet->met, behind_inverters(sheet, term, &inverted));
    marks_of(sheet, term)->met = true;
}

static coverage choose_terms(schematic *sheet, uint32_t most) {
    coverage shown = {0};
    EACH(position, sheet->cone.order) {
        symbol label = term_symbol(&sheet->terms, sheet->cone.order.items[position]);
        shown.total += !is_leaf(label) && label != OP_NOT;
    }
    EACH(index, sheet->outputs)
        meet(sheet, sheet->outputs.items[index].term);
    EACH(index, sheet->met) {
        term_id term = sheet->met.items[index];
        bool leaf = is_leaf(term_symbol(&sheet->terms, term));
        if (!leaf && shown.drawn == most)
            continue;
        marks_of(sheet, term)->drawn = true;
        shown.drawn += !leaf;
        id_span operands = term_children(&sheet->terms, term);
        EACH(operand, operands)
            meet(sheet, operands.items[operand]);
    }
    return shown;
}

static bool is_carry(symbol label) {
    return label == OP_HA_CARRY || label == OP_FA_CARRY;
}

/* The other half of the adder that a cell belongs to, if that is drawn too; or else NO_TERM. */
static term_id other_half(schematic *sheet, term_id term) {
    symbol label = term_symbol(&sheet->terms, term);
    if (!is_cell(label))
        return NO_TERM;
    id_list operands = {0};
    array_append(&operands, term_children(&sheet->terms, term));
    term_id other =
        term_make(&sheet->terms, is_carry(label) ? label - 1 : label + 1, SPAN_OF(operands));
    array_free(&operands);
    bool present = term_cone_position(&sheet->cone, other) != NO_TERM;
    return present && marks_of(sheet, other)->drawn ? other : NO_TERM;
}

/* Boxes are numbered by position in the cone. */
static uint32_t box_of(schematic *sheet, term_id term) {
    term_id other = marks_of(sheet, term)->drawn ? other_half(sheet, term) : NO_TERM;
    uint32_t position = term_cone_position(&sheet->cone, term);
    return other == NO_TERM ? position : LESSER(position, term_cone_position(&sheet->cone, other));
}

static void draw_wire(schematic *sheet, term_id source, const char *sink, bool into_critical) {
    bool inverted;
    source = behind_inverters(sheet, source, &inverted);
    symbol label = term_symbol(&sheet->terms, source);
    text_format(sheet->out, "  t%u", box_of(sheet, source));
    if (is_cell(label) && marks_of(sheet, source)->drawn)
        text_add(sheet->out, is_carry(label) ? ":c:e" : ":s:e");
    text_format(sheet->out, " -> %s [%s%s]\n", sink,
                inverted ? "arrowhead=odot arrowsize=0.9 " : "",
                into_critical && marks_of(sheet, source)->critical ? "color=\"" ORANGE
                                                                     "\" penwidth=2 weight=4"
                                                                   : "");
}

static void draw_label(const schematic *sheet, term_id term) {
    static const char *const gate_names[] = {[OP_AND] = "AND", [OP_OR] = "OR", [OP_XOR] = "XOR"};
    symbol label = term_symbol(&sheet->terms, term);
    text *out = sheet->out;
    if (is_cell(label)) {
        text_format(out,
                    "<table border=\"0\" cellspacing=\"0\"><tr><td rowspan=\"2\">%s</td>"
                    "<td port=\"s\"><font point-size=\"9\">s</font></td></tr>"
                    "<tr><td port=\"c\"><font point-size=\"9\">c</font></td></tr></table>>, "
                    "margin=\"0.02,0\", fillcolor=\"" PALE_GREEN "\"",
                    label >= OP_FA_SUM ? "FA" : "HA");
    } else if (is_gate(label)) {
        text_format(out, "<font point-size=\"10\">%s</font>>, fillcolor=\"%s\"", gate_names[label],
                    label == OP_XOR ? PALE_BLUE : "white");
    } else {
        markup_symbol(out, sheet->target, label);
        text_add(out, is_leaf(label) ? ">, shape=ellipse, margin=0" : ">");
    }
}

static void draw_term(schematic *sheet, term_id term) {
    uint32_t box = box_of(sheet, term);
    if (!marks_of(sheet, term)->drawn) {
        text_format(sheet->out, "  t%u [label=\"...\", style=\"dotted,rounded\"]\n", box);
        return;
    }
    if (sheet->marks[box].has_box)
        return;
    sheet->marks[box].has_box = true;
    term_id other = other_half(sheet, term);
    bool critical =
        marks_of(sheet, term)->critical || (other != NO_TERM && marks_of(sheet, other)->critical);
    text_format(sheet->out, "  t%u [label=<", box);
    draw_label(sheet, term);
    text_add(sheet->out, critical ? ", color=\"" ORANGE "\", penwidth=2]\n" : "]\n");
    text sink = {0};
    text_format(&sink, "t%u", box);
    /* Drawing a wire may add terms, and so move the operands. */
    for (uint32_t index = 0; index < term_children(&sheet->terms, term).count; index++)
        draw_wire(sheet, term_children(&sheet->terms, term).items[index], text_string(&sink),
                  critical);
    array_free(&sink);
}

static void draw_outputs(schematic *sheet) {
    text sink = {0};
    EACH(index, sheet->outputs) {
        output_word output = sheet->outputs.items[index];
        delay arrival = arrival_of(sheet, output.term);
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
        draw_wire(sheet, output.term, text_string(&sink), arrival == sheet->latest);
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
    array_free(&title);
    array_free(&legend);
}

coverage export_circuit_dot(text *out, const exploration *run, uint32_t bit, uint32_t most) {
    schematic sheet = {.out = out, .target = run->target};
    choose_outputs(&sheet, &exploration_best(run)->words, bit);
    sheet.arrivals = term_cone_delays(&sheet.cone, &sheet.terms, &UNIT_DELAYS);
    sheet.marks = allocate(sheet.cone.order.count, sizeof *sheet.marks);
    mark_critical_path(&sheet);
    coverage shown = choose_terms(&sheet, most);

    draw_caption(&sheet, run->present, shown);
    draw_outputs(&sheet);
    EACH(index, sheet.met)
        draw_term(&sheet, sheet.met.items[index]);
    text_add(out, "}\n");

    term_store_free(&sheet.terms);
    array_free(&sheet.outputs);
    term_cone_free(&sheet.cone);
    free(sheet.arrivals);
    free(sheet.marks);
    array_free(&sheet.met);
    return shown;
}
