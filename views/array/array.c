/* The array view: draws the dot diagram stage by stage, in as much detail as there is room for. */
#include "views/array/digits.h"
#include "views/array/dots.h"
#include "views/array/placing.h"
#include "views/common/glyphs.h"
#include "views/common/state.h"

typedef struct {
    bool names, arrivals, tags;
} detail;

static const detail details[] = {
    {true, true, true},   {true, true, false},   {true, false, false},
    {false, true, false}, {false, false, false},
};

/* The room that one column's dots need. */
typedef struct {
    uint32_t start;
    uint32_t name, arrival, tag;
} column_layout;

typedef struct {
    canvas *page;
    const design *target;
    const view_state *state;
    const diagram_set *set;
    const dot_diagram *diagram;
    detail shown;
    ARRAY(column_layout) columns;
    uint32_t margin;     /* for the labels on the left */
    const dot *selected; /* or NULL */
    bool is_by_hand;
} array_pen;

static caption adder_tag(const dot_diagram *diagram, uint32_t adder) {
    return caption_format("%s%s", adder_name(diagram, adder).string,
                          diagram->adders.items[adder].is_pinned ? "*" : "");
}

static void measure_dots(array_pen *pen) {
    const dot_diagram *diagram = pen->diagram;
    delay *latest = allocate(diagram->width, sizeof *latest);
    array_resize(&pen->columns, diagram->width);
    EACH(index, diagram->dots) {
        const dot *bit = &diagram->dots.items[index];
        column_layout *room = &pen->columns.items[bit->column];
        uint32_t value = pen->set->signals.has_values ? 2 : 0;
        room->name = GREATER(room->name, bit->name_width + value);
        latest[bit->column] = GREATER(latest[bit->column], bit->arrival);
        if (bit->taker != NO_ID)
            room->tag = GREATER(room->tag, (uint32_t)strlen(adder_tag(diagram, bit->taker).string));
    }
    EACH(column, diagram->result) {
        caption name = figure_output(pen->target, diagram->first_output + column);
        column_layout *room = &pen->columns.items[column];
        room->name = GREATER(room->name, LESSER(glyphs_width(name.string, true), 5));
    }
    bool is_whole = pen->set->is_timed_in_gates;
    EACH(column, pen->columns) {
        column_layout *room = &pen->columns.items[column];
        uint32_t digits =
            (uint32_t)strlen(figure_count((uint64_t)latest[column] / GATE_DELAY).string);
        room->arrival = 1 + digits + (is_whole ? 0 : 2);
    }
    free(latest);
}

static uint32_t name_room(const array_pen *pen, uint32_t column) {
    return pen->shown.names ? GREATER(pen->columns.items[column].name, 1) : 1;
}

/* Returns the width of the whole. The most significant column is on the left. */
static uint32_t place_columns(array_pen *pen) {
    uint32_t end = pen->margin;
    for (uint32_t column = pen->columns.count; column-- > 0;) {
        column_layout *room = &pen->columns.items[column];
        uint32_t width = name_room(pen, column) + (pen->shown.arrivals ? room->arrival : 0) +
                         (room->tag ? 1 : 0) + (pen->shown.tags ? room->tag : 0);
        room->start = end;
        end += pen->page->brief && !pen->shown.names && !pen->shown.arrivals
                   ? GREATER(width + (pen->columns.count * 3 <= pen->page->width), 2)
                   : GREATER(width, column < 100 ? 2U : 3U) + 1;
    }
    return end - 1;
}

static void lay_out(array_pen *pen) {
    measure_dots(pen);
    pen->margin = pen->page->brief ? 0 : 7;
    for (uint32_t index = 0; index < COUNT_OF(details); index++) {
        pen->shown = details[index];
        bool is_cluttered = pen->shown.arrivals && pen->page->brief && !pen->shown.names;
        pen->shown.arrivals &= !pen->set->signals.has_values;
        if (place_columns(pen) <= pen->page->width && !is_cluttered)
            break;
    }
}

/* The dots that the selected one is made from, and those that it helps to make. */
static bool is_related(const array_pen *pen, const dot *bit) {
    const dot *chosen = pen->selected;
    return chosen && ((chosen->maker != NO_ID && bit->taker == chosen->maker) ||
                      (chosen->taker != NO_ID && bit->maker == chosen->taker));
}

static void draw_bracket(const array_pen *pen, const dot *bit, uint32_t index) {
    const dot_adder *adder = &pen->diagram->adders.items[bit->taker];
    cell_style style = adder->input_count == 2 ? STYLE_HALF_ADDER : STYLE_FULL_ADDER;
    bool is_first = adder->inputs[0] == index,
         is_last = adder->inputs[adder->input_count - 1] == index;
    static const char *const brackets[2][3] = {{"┐", "│", "┘"}, {"╗", "║", "╝"}};
    style = adder->is_pinned ? STYLE_ACCENT : style;
    canvas_add(pen->page, style, brackets[adder->is_pinned][!is_first + is_last]);
    if (pen->shown.tags && is_first)
        canvas_add(pen->page, style, adder_tag(pen->diagram, bit->taker).string);
}

static void draw_dot(const array_pen *pen, uint32_t index, uint32_t stage) {
    const dot *bit = &pen->diagram->dots.items[index];
    const signal_table *signals = &pen->set->signals;
    const column_layout *room = &pen->columns.items[bit->column];
    canvas *page = pen->page;
    canvas_tab(page, room->start);
    bool is_digit = bit->column >= pen->diagram->stages.items[stage].lowest_digit;
    cell_style style = is_digit && !signals->has_values ? STYLE_ACCENT : dot_style(bit, signals);
    canvas_add(page, is_related(pen, bit) ? STYLE_RELATED : style,
               dot_caption(bit, signals, pen->shown.names).string);
    canvas_spot(page, room->start, (view_target){TARGET_TERM, bit->term, bit->serial}, bit->owner);
    if (pen->shown.arrivals)
        canvas_format(page, STYLE_FAINT, "@%s", figure_delay(bit->arrival).string);
    canvas_tab(page, room->start + name_room(pen, bit->column) +
                         (pen->shown.arrivals ? room->arrival : 0));
    if (bit->taker != NO_ID && pen->diagram->adders.items[bit->taker].stage == stage)
        draw_bracket(pen, bit, index);
    else if (dot_is_marked(pen->state, bit))
        canvas_add(page, STYLE_FOUND, "◀");
}

/* A figure that would run into the last one is left out. */
static void draw_in_column(const array_pen *pen, uint32_t column, cell_style style,
                           caption figure) {
    uint32_t start = pen->columns.items[column].start;
    if (pen->page->column && pen->page->column >= start)
        return;
    canvas_tab(pen->page, start);
    canvas_add(pen->page, style, figure.string);
}

static void draw_weights(const array_pen *pen) {
    canvas_add(pen->page, STYLE_FAINT, pen->margin ? "column" : "");
    for (uint32_t column = pen->columns.count; column-- > 0;)
        draw_in_column(pen, column, STYLE_FAINT, figure_count(column));
    canvas_newline(pen->page);
}

static void draw_latest(const array_pen *pen, const dot_stage *stage) {
    canvas_add(pen->page, STYLE_FAINT, "ready");
    for (uint32_t column = pen->columns.count; column-- > 0 && canvas_visible(pen->page);) {
        const id_list *dots = &stage->columns.items[column];
        delay latest = 0;
        EACH(index, *dots)
            latest = GREATER(latest, pen->diagram->dots.items[dots->items[index]].arrival);
        if (dots->count)
            draw_in_column(pen, column, STYLE_FAINT, figure_delay(latest));
    }
    canvas_newline(pen->page);
}

/* The cuts lie where these figures step up. */
static void draw_cycles(const array_pen *pen, const dot_stage *stage) {
    canvas_add(pen->page, STYLE_ACCENT, "cycle");
    for (uint32_t column = pen->columns.count; column-- > 0;) {
        const id_list *dots = &stage->columns.items[column];
        uint32_t latest = 0;
        EACH(index, *dots)
            latest =
                GREATER(latest, signal_stage_of(&pen->set->signals,
                                                pen->diagram->dots.items[dots->items[index]].term)
                                    .cycle);
        if (dots->count)
            draw_in_column(pen, column, STYLE_ACCENT,
                           latest ? figure_count(latest) : (caption){"-"});
    }
    canvas_newline(pen->page);
}

static void draw_stage_title(const array_pen *pen, uint32_t index) {
    const dot_diagram *diagram = pen->diagram;
    const dot_stage *stage = &diagram->stages.items[index];
    uint32_t height = stage->height;
    bool is_last = index + 1 == diagram->stages.count;
    text remark = {0};
    if (is_last || !pen->page->brief || pen->page->width >= 80)
        text_format(&remark, "%s, %u high", figure_of(stage->bit_count, "bit").string, height);
    if (pen->set->signals.has_values) {
        text_add(&remark, remark.count ? ", worth " : "worth ");
        sliced_print(&remark, simulation_value(&pen->set->signals.values, diagram->source), 1, 0,
                     false);
    }
    text_add(&remark, is_last || !remark.count ? "" : ": ");
    describe_adders(&remark, stage->compressors, stage->full_adders, stage->half_adders);
    caption leaving = digits_leaving(diagram, index);
    if (*leaving.string)
        text_format(&remark, "; %s", leaving.string);
    if (is_last && diagram_is_converted(diagram))
        text_format(&remark, "; the adder takes columns %u-0", diagram->lowest_converted - 1);
    caption title = !is_last                   ? caption_format("Stage %u", index + 1)
                    : diagram->has_final_adder ? (caption){"Final adder"}
                    : diagram->is_preview      ? (caption){"What * stands for"}
                    : height > 1               ? (caption){"Still to add"}
                                               : (caption){"One row"};
    canvas_heading(pen->page, title.string, text_string(&remark));
    array_free(&remark);
}

static void draw_stage(const array_pen *pen, uint32_t index) {
    const dot_stage *stage = &pen->diagram->stages.items[index];
    canvas *page = pen->page;
    if (index + 2 == pen->diagram->stages.count && !pen->diagram->result.count)
        page->newest = page->row;
    if (!page->brief || index || columns_height(&stage->columns) != page->height)
        draw_stage_title(pen, index);
    if (pen->selected && !page->focus) {
        const id_list *dots = &stage->columns.items[pen->selected->column];
        EACH(line, *dots)
            if (&pen->diagram->dots.items[dots->items[line]] == pen->selected)
                page->focus = page->row + line;
    }
    uint32_t height = columns_height(&stage->columns);
    line_range shown = canvas_list(page, height);
    for (uint32_t line = shown.first; line < shown.end; line++, canvas_newline(page))
        for (uint32_t column = pen->columns.count; column-- > 0;)
            if (line < stage->columns.items[column].count)
                draw_dot(pen, stage->columns.items[column].items[line], index);
    canvas_skip(page, height - shown.end);
    if (!pen->shown.arrivals && !page->brief)
        draw_latest(pen, stage);
    if (pen->set->signals.stages && !page->brief)
        draw_cycles(pen, stage);
    /* Whoever places adders works on the bits that are left. */
    if (page->newest && pen->is_by_hand)
        page->newest_end = page->row;
    canvas_skip(page, !page->brief);
}

static void draw_conversion(const array_pen *pen) {
    conversion_table table = conversion_of(pen->diagram, &pen->set->signals);
    canvas *page = pen->page;
    if (table.count)
        canvas_heading(page, "Conversion", "of the digits, on the fly");
    EACH(index, table) {
        const conversion_line *line = &table.items[index];
        canvas_add(page, STYLE_FAINT, pen->margin ? line->label : "");
        EACH(at, line->bits) {
            char bit = line->bits.items[at];
            canvas_tab(page, pen->columns.items[pen->diagram->width - 1 - at].start);
            canvas_format(page,
                          bit == '1'   ? STYLE_GOOD
                          : bit == '0' ? STYLE_FAINT
                                       : STYLE_ACCENT,
                          "%c", bit);
        }
        canvas_tab(page, page->column + 3);
        canvas_add(page, STYLE_PLAIN, text_string(&line->remark));
        canvas_newline(page);
    }
    canvas_skip(page, table.count && !page->brief);
    conversion_free(&table);
}

static void draw_result(const array_pen *pen) {
    const dot_diagram *diagram = pen->diagram;
    const signal_table *signals = &pen->set->signals;
    canvas *page = pen->page;
    canvas_heading(page, "Result", "the output bits");
    for (uint32_t column = diagram->width; column-- > 0;) {
        int value = signal_value(signals, diagram->result.items[column]);
        uint32_t start = pen->columns.items[column].start, bit = diagram->first_output + column;
        uint32_t room = column ? pen->columns.items[column - 1].start - start - 1 : UINT32_MAX;
        caption name = figure_output(pen->target, bit);
        bool fits = pen->shown.names && glyphs_width(name.string, true) <= room;
        canvas_tab(page, start);
        canvas_add(page, value > 0 ? STYLE_GOOD : STYLE_STRONG,
                   value >= 0 ? figure_count((uint64_t)value).string
                   : fits     ? name.string
                              : "●");
        canvas_spot(page, start, (view_target){TARGET_OUTPUT, .id = bit}, NO_ID);
    }
    canvas_newline(page);
    canvas_add(page, STYLE_FAINT, pen->margin ? "ready" : "");
    for (uint32_t column = diagram->width; column-- > 0;)
        draw_in_column(pen, column, STYLE_FAINT,
                       figure_delay(signal_arrival(signals, diagram->result.items[column])));
    canvas_skip(page, 2);
}

static void draw_summary(const array_pen *pen) {
    const dot_diagram *diagram = pen->diagram;
    uint32_t compressors = 0, full = 0, half = 0;
    text words = {0};
    EACH(index, diagram->stages) {
        compressors += diagram->stages.items[index].compressors;
        full += diagram->stages.items[index].full_adders;
        half += diagram->stages.items[index].half_adders;
    }
    text_format(&words, "%s: ", figure_of(diagram->stages.count - 1, "stage").string);
    describe_adders(&words, compressors, full, half);
    if (diagram->adders.count)
        canvas_heading(pen->page, "In all", text_string(&words));
    array_free(&words);
}

static void draw_legend(const array_pen *pen) {
    text words = {0};
    dots_describe_digits(&words, pen->target, pen->diagram, pen->state);
    if (words.count) {
        canvas_add(pen->page, STYLE_HEADING, "Booth digits  ");
        canvas_paragraph(pen->page, STYLE_PLAIN, text_string(&words));
    }
    words.count = 0;
    dots_explain(&words, pen->diagram, pen->shown.names);
    text_add(&words, pen->shown.arrivals
                         ? " @4 means that a bit arrives after 4 gates."
                         : " `ready` is when a column's last bit arrives, in gates.");
    if (array_last(&pen->diagram->stages).lowest_digit < pen->diagram->digits_end)
        text_add(&words,
                 " A column that leaves the array is a digit: 0, 1 or 2. Q is the digits so "
                 "far in binary. Q+1 is kept too, so each digit only selects one of the "
                 "two and appends a bit; `eval` shows both.");
    if (pen->set->signals.stages)
        text_add(
            &words,
            " `cycle` is the pipeline's cycle in which a column's last bit is made; - if phase 2 has done without its bits.");
    canvas_explain(pen->page, text_string(&words));
    array_free(&words);
}

static const dot *find_selected(const array_pen *pen) {
    const view_state *state = pen->state;
    if (state->selected_term == NO_TERM && state->selected_class == NO_ID)
        return NULL;
    EACH(index, pen->diagram->dots) {
        const dot *bit = &pen->diagram->dots.items[index];
        if (state->selected_term == NO_TERM ? bit->owner == state->selected_class
                                            : bit->term == state->selected_term)
            return bit;
    }
    return NULL;
}

static void draw_diagram(array_pen *pen, uint32_t index) {
    canvas *page = pen->page;
    lay_out(pen);
    pen->selected = find_selected(pen);
    if (pen->selected && !page->note.count)
        dot_describe(&page->note, pen->target, pen->set, pen->diagram, pen->selected);
    bool has_weights =
        !page->brief || columns_height(&pen->diagram->stages.items[0].columns) + 1 < page->height;
    if (pen->set->arrays.count == 1) {
        canvas_pin(page, page->row + has_weights);
    } else {
        uint32_t first = pen->diagram->first_output;
        canvas_heading(page,
                       caption_format("Array %u of %u", index + 1, pen->set->arrays.count).string,
                       first == NO_ID ? "a sum that is used inside the design"
                                      : design_port_of(pen->target, true, first)->name);
    }
    if (has_weights)
        draw_weights(pen);
    EACH(stage, pen->diagram->stages)
        draw_stage(pen, stage);
    draw_conversion(pen);
    if (pen->diagram->result.count)
        draw_result(pen);
    draw_summary(pen);
    if (!page->brief)
        draw_legend(pen);
    canvas_newline(page);
    array_free(&pen->columns);
}

/* The line stays in view, so it is pinned before it is drawn. */
static void draw_outlook(canvas *page, const exploration *run, const diagram_set *set) {
    const pinned_list *pins = &exploration_moment(run, set->iteration)->pins;
    if (!pins->count || page->brief)
        return;
    text line = {0};
    canvas_pin(page, 2);
    describe_outlook(&line, pins);
    canvas_add(page, array_last(pins).reachable > array_last(pins).unaided ? STYLE_BAD : STYLE_GOOD,
               text_string(&line));
    canvas_newline(page);
    array_free(&line);
}

static void draw_array(canvas *page, exploration *run, view_state *state) {
    const diagram_set *set = diagrams_of(run, state);
    draw_outlook(page, run, set);
    describe_marks(&page->note, set, state);
    if (!set->arrays.count)
        canvas_paragraph(page, STYLE_PLAIN, "This design has no array of bits to add up.");
    EACH(index, set->arrays) {
        array_pen pen = {.page = page,
                         .is_by_hand = exploration_now(run)->pins.count,
                         .target = exploration_design(run),
                         .state = state,
                         .set = set,
                         .diagram = &set->arrays.items[index]};
        draw_diagram(&pen, index);
    }
    if (set->arrays.count && set->iteration < exploration_present(run))
        canvas_explain(
            page,
            exploration_now(run)->is_joint
                ? "These are the adders that the first circuit still had. The circuit view shows its gates now."
                : "These are the adders that phase 1 placed. Phase 2 is rewriting their "
                  "gates, which the circuit view shows.");
}

const view array_view = {"array", "the dot diagram, stage by stage", draw_array};
