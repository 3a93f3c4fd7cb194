/* The dot diagram as SVG: each stage under the last, most significant column on the left. */
#include "views/export/export.h"

#include "views/array/digits.h"
#include "views/array/dots.h"
#include "views/export/markup.h"

/* In pixels. */
enum {
    MARGIN = 24,
    TITLES_WIDTH = 130,
    LEAST_WIDTH = 860,
    LINE = 22,
    STAGE_GAP = 44,
    RADIUS = 6,
    LETTER = 6,
    BARE_COLUMN = 24,
};

/* A wider array has only dots, with their names as tooltips. */
enum { NAMED_COLUMNS = 24 };

static const struct {
    const char *fill, *stroke, *meaning;
} looks[DOT_KIND_COUNT] = {
    [DOT_PRODUCT] = {INK, INK, "partial product"},
    [DOT_INVERTED] = {"white", INK, "inverted"},
    [DOT_ONE] = {PALE_GREY, INK, "constant 1"},
    [DOT_BOOTH] = {PALE_BLUE, INK, "Booth bit"},
    [DOT_LOGIC] = {GREY, GREY, "other logic"},
    [DOT_SUM] = {BLUE, BLUE, "sum"},
    [DOT_CARRY] = {ORANGE, ORANGE, "carry"},
    [DOT_CARRY_OUT] = {"white", ORANGE, "second carry"},
};

typedef struct {
    text body;
    const design *target;
    const diagram_set *set;
    const dot_diagram *diagram;
    bool is_named;
    uint32_t pitch; /* of the columns */
    uint32_t top;   /* of what is drawn next */
    uint32_t width;
    uint32_t kinds; /* a mask of those drawn */
} sheet;

static uint32_t column_x(const sheet *page, uint32_t column) {
    return MARGIN + TITLES_WIDTH + (page->diagram->width - 1 - column) * page->pitch;
}

static void write_at(sheet *page, uint32_t x, uint32_t y, const char *style, const char *string) {
    text_format(&page->body, "<text x=\"%u\" y=\"%u\" class=\"%s\">", x, y + 4, style);
    markup_xml(&page->body, string);
    text_add(&page->body, "</text>\n");
}

static void draw_mark(sheet *page, uint32_t x, uint32_t y, dot_kind kind, const char *tooltip) {
    text_format(&page->body,
                "<circle cx=\"%u\" cy=\"%u\" r=\"%d\" fill=\"%s\" stroke=\"%s\"><title>", x, y,
                RADIUS, looks[kind].fill, looks[kind].stroke);
    markup_xml(&page->body, tooltip);
    text_add(&page->body, "</title></circle>\n");
}

static caption dot_label(const sheet *page, const dot *bit) {
    return dot_caption(bit, &page->set->signals, true);
}

static void draw_dot(sheet *page, const dot *bit, uint32_t y) {
    uint32_t x = column_x(page, bit->column);
    text tooltip = {0};
    dot_describe(&tooltip, page->target, page->set, page->diagram, bit);
    draw_mark(page, x, y, bit->kind, text_string(&tooltip));
    array_free(&tooltip);
    page->kinds |= 1U << bit->kind;
    if (!page->is_named)
        return;
    write_at(page, x + RADIUS + 4, y, "name", dot_label(page, bit).string);
    write_at(page, x + page->pitch - 5 * RADIUS, y, "time",
             figure_delay(signal_arrival(&page->set->signals, bit->term)).string);
}

/* A wire from an adder's box down the gap on its left, to its sum's dot or its carry's far end. */
static void draw_link(sheet *page, uint32_t x, uint32_t y, const dot_stage *next, uint32_t next_top,
                      uint32_t index) {
    if (index == NO_ID)
        return;
    const dot *bit = &page->diagram->dots.items[index];
    const id_list *dots = &next->columns.items[bit->column];
    uint32_t line = 0;
    while (line < dots->count && dots->items[line] != index)
        line++;
    if (line == dots->count) /* the next compressor takes it within the stage */
        return;
    bool is_carry = bit->kind != DOT_SUM;
    uint32_t lane = x - (is_carry ? 9 : 5), end_y = next_top + line * LINE;
    text_format(&page->body,
                "<path class=\"link\" stroke=\"%s\" d=\"M%u %uQ%u %u %u %uV%uQ%u %u %u %u\"/>\n",
                looks[bit->kind].stroke, x, y, lane, y, lane, y + RADIUS, end_y - RADIUS, lane,
                end_y, is_carry ? lane - 8 : lane + 9, end_y);
}

static uint32_t stage_room(const dot_stage *stage) {
    return GREATER(columns_height(&stage->columns), 3) * LINE + STAGE_GAP;
}

static void draw_adder(sheet *page, const dot *first, uint32_t y) {
    static const char *const styles[] = {[2] = "half", "full", "compressor"};
    const dot_adder *adder = &page->diagram->adders.items[first->taker];
    uint32_t left = column_x(page, first->column) - RADIUS - 4;
    text_format(&page->body,
                "<rect class=\"%s%s\" x=\"%u\" y=\"%u\" width=\"%u\" height=\"%u\" rx=\"9\">"
                "<title>%s</title></rect>\n",
                styles[LESSER(adder->input_count, 4)], adder->is_pinned ? " pinned" : "", left,
                y - LINE / 2 + 1, page->is_named ? page->pitch - 2 * RADIUS - 2 : 2 * RADIUS + 8,
                adder->input_count * LINE - 2, adder_name(page->diagram, first->taker).string);
    caption name = page->is_named ? adder_name(page->diagram, first->taker)
                                  : caption_format("%u", adder->number);
    write_at(page, left + (page->is_named ? page->pitch / 2 - RADIUS : RADIUS + 4),
             y + LINE / 2 - 1, "adder", name.string);
    if (!page->is_named)
        return;
    const dot_stage *stage = &page->diagram->stages.items[adder->stage];
    uint32_t foot = y + (adder->input_count - 1) * LINE, next_top = page->top + stage_room(stage);
    for (uint32_t at = 0; at < adder->output_count; at++)
        draw_link(page, left, foot, stage + 1, next_top, adder->outputs[at]);
}

static caption stage_title(const dot_diagram *diagram, uint32_t index) {
    if (index + 1 < diagram->stages.count)
        return caption_format("Stage %u", index + 1);
    if (diagram->has_final_adder)
        return (caption){"Final adder"};
    return columns_height(&array_last(&diagram->stages).columns) > 1 ? (caption){"Still to add"}
                                                                     : (caption){"One row"};
}

static void draw_stage_title(sheet *page, uint32_t index) {
    const dot_stage *stage = &page->diagram->stages.items[index];
    text_format(&page->body, "<path class=\"rule\" d=\"M%d %uH%u\"/>\n", MARGIN, page->top - LINE,
                column_x(page, 0) + page->pitch - 2 * RADIUS);
    write_at(page, MARGIN, page->top, "heading", stage_title(page->diagram, index).string);
    const uint32_t counts[] = {stage->compressors, stage->full_adders, stage->half_adders};
    static const char *const nouns[] = {"compressor", "full adder", "half adder"};
    uint32_t y = page->top;
    for (uint32_t kind = 0; kind < COUNT_OF(nouns); kind++)
        if (counts[kind])
            write_at(page, MARGIN, y += LINE, "note", figure_of(counts[kind], nouns[kind]).string);
    caption leaving = digits_leaving(page->diagram, index);
    if (*leaving.string)
        write_at(page, MARGIN, y + LINE, "note", leaving.string);
    if (index + 1 == page->diagram->stages.count && diagram_is_converted(page->diagram))
        write_at(page, MARGIN, y + LINE, "note",
                 caption_format("on columns %u-0", page->diagram->lowest_converted - 1).string);
}

static void shade_digits(sheet *page, const dot_stage *stage) {
    uint32_t lowest = stage->lowest_digit, end = page->diagram->digits_end;
    if (lowest < end)
        text_format(&page->body,
                    "<rect class=\"digits\" x=\"%u\" y=\"%u\" width=\"%u\" height=\"%d\" rx=\"4\">"
                    "<title>digits that have left the array</title></rect>\n",
                    column_x(page, end - 1) - RADIUS - 4, page->top - LINE / 2,
                    (end - lowest) * page->pitch - (page->is_named ? 2 * RADIUS : 4), 2 * LINE);
}

static void draw_stage(sheet *page, uint32_t index) {
    const dot_diagram *diagram = page->diagram;
    const dot_stage *stage = &diagram->stages.items[index];
    draw_stage_title(page, index);
    shade_digits(page, stage);
    EACH(column, stage->columns)
        EACH(line, stage->columns.items[column]) {
            uint32_t at = stage->columns.items[column].items[line], y = page->top + line * LINE;
            const dot *bit = &diagram->dots.items[at];
            const dot_adder *taker =
                bit->taker == NO_ID ? NULL : &diagram->adders.items[bit->taker];
            if (taker && taker->stage == index && taker->inputs[0] == at)
                draw_adder(page, bit, y);
            draw_dot(page, bit, y);
        }
    page->top += stage_room(stage);
}

static void draw_conversion(sheet *page) {
    conversion_table table = conversion_of(page->diagram, &page->set->signals);
    if (table.count)
        write_at(page, MARGIN, page->top - LINE, "heading", "Conversion");
    EACH(index, table) {
        const conversion_line *line = &table.items[index];
        uint32_t x = column_x(page, line->lowest) + 4 * RADIUS;
        write_at(page, MARGIN, page->top, "note", line->label);
        EACH(at, line->bits)
            write_at(page, column_x(page, page->diagram->width - 1 - at) - RADIUS, page->top,
                     "heading", caption_format("%c", line->bits.items[at]).string);
        write_at(page, x, page->top, "note", text_string(&line->remark));
        page->width =
            GREATER(page->width, x + markup_width(text_string(&line->remark)) * LETTER + MARGIN);
        page->top += LINE;
    }
    page->top += table.count ? STAGE_GAP : 0;
    conversion_free(&table);
}

static void draw_result(sheet *page) {
    const dot_diagram *diagram = page->diagram;
    page->top -= LINE;
    write_at(page, MARGIN, page->top, "heading", "Result");
    write_at(page, MARGIN, page->top + LINE, "note", "ready at");
    EACH(column, diagram->result) {
        uint32_t x = column_x(page, column);
        caption name = figure_output(page->target, diagram->first_output + column);
        if (page->is_named)
            write_at(page, x - RADIUS, page->top, "heading", name.string);
        else
            draw_mark(page, x, page->top, DOT_SUM, name.string);
        write_at(page, x - RADIUS, page->top + LINE, "note",
                 figure_delay(signal_arrival(&page->set->signals, diagram->result.items[column]))
                     .string);
    }
    page->top += LINE + STAGE_GAP;
}

static void draw_diagram(sheet *page, const dot_diagram *diagram) {
    uint32_t letters = 4;
    EACH(index, diagram->dots)
        letters =
            GREATER(letters, markup_width(dot_label(page, &diagram->dots.items[index]).string));
    page->diagram = diagram;
    page->is_named = diagram->width <= NAMED_COLUMNS;
    page->pitch = page->is_named ? (letters + 10) * LETTER : BARE_COLUMN;
    page->width = GREATER(page->width, column_x(page, 0) + page->pitch + MARGIN);
    write_at(page, MARGIN, page->top, "note", "column");
    for (uint32_t column = 0; column < diagram->width; column++)
        write_at(page, column_x(page, column) - RADIUS / 2, page->top, "note",
                 figure_count(column).string);
    page->top += 2 * LINE - RADIUS;
    EACH(stage, diagram->stages)
        draw_stage(page, stage);
    draw_conversion(page);
    if (diagram->result.count)
        draw_result(page);
}

static void draw_legend(sheet *page) {
    uint32_t x = MARGIN + RADIUS;
    for (dot_kind kind = 0; kind < DOT_KIND_COUNT; kind++)
        if (page->kinds >> kind & 1) {
            draw_mark(page, x, page->top, kind, looks[kind].meaning);
            write_at(page, x + 2 * RADIUS, page->top, "note", looks[kind].meaning);
            x += ((uint32_t)strlen(looks[kind].meaning) + 5) * (LETTER + 1);
        }
    static const char *const notes[] = {
        "A bit in column k is worth 2^k. Small figures beside the bits are arrival times in gates.",
        "A box of 2 bits is a half adder (HA), of 3 a full adder (FA), of more a compressor (CP).",
        "Adder 3 leaves the sum S3 and the carry C3. A box with a thick border was placed by hand."};
    page->width = GREATER(page->width, x + MARGIN);
    for (uint32_t index = 0; index < COUNT_OF(notes); index++)
        write_at(page, MARGIN, page->top += LINE, "note", notes[index]);
    page->top += MARGIN;
}

static void wrap_up(text *out, const sheet *page) {
    text_format(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%u\" height=\"%u\" "
                "viewBox=\"0 0 %u %u\">\n<style>\n"
                "text { font-family: " FONT "; font-size: 11px; fill: " INK " }\n"
                ".title { font-size: 17px; font-weight: bold }\n"
                ".heading { font-size: 13px; font-weight: bold }\n"
                ".note { font-size: 12px; fill: " GREY " }\n"
                ".time { font-size: 9px; fill: " GREY "; text-anchor: end }\n"
                ".full { fill: " PALE_GREEN "; stroke: " GREY " }\n"
                ".compressor { fill: " PALE_BLUE "; stroke: " GREY " }\n"
                ".half { fill: " PALE_ORANGE "; stroke: " GREY "; stroke-dasharray: 4 3 }\n"
                ".digits { fill: " BLUE "; opacity: 0.15 }\n"
                ".pinned { stroke: " INK "; stroke-width: 2 }\n"
                ".adder { font-size: 8px; font-weight: bold; text-anchor: middle }\n"
                ".link { fill: none; opacity: 0.7 }\n"
                ".rule { stroke: " PALE_GREY "; opacity: 0.6 }\n"
                "</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n",
                page->width, page->top, page->width, page->top, text_string(&page->body));
}

bool export_array_svg(text *out, exploration *run, view_state *state, failure *error) {
    const diagram_set *set = diagrams_of(run, state);
    if (!set->arrays.count)
        return fail(error, FAILURE_INPUT,
                    "%s has no array of bits to draw; 'dot FILE circuit' draws its gates",
                    exploration_design(run)->name);
    sheet page = {
        .target = exploration_design(run), .set = set, .top = MARGIN, .width = LEAST_WIDTH};
    text title = {0};
    text_format(&title, "%s: the dot diagram at iteration %u", exploration_design(run)->name,
                set->iteration);
    write_at(&page, MARGIN, page.top, "title", text_string(&title));
    array_free(&title);
    page.top += STAGE_GAP;
    EACH(index, set->arrays)
        draw_diagram(&page, &set->arrays.items[index]);
    draw_legend(&page);
    wrap_up(out, &page);
    array_free(&page.body);
    return true;
}
