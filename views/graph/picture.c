/* The graph view: a small e-graph, or the top of a large one, drawn with boxes and lines. */
#include "views/common/figures.h"
#include "views/graph/layout.h"

enum { UP = 1, DOWN = 2, LEFT = 4, RIGHT = 8, MARGIN = 2, TALL_PAGE = 20 };

typedef struct {
    canvas *page;
    const graph_layout *layout;
    bool has_frames; /* boxes take three lines, and not one */
} painter;

static void move_to(const painter *pen, int32_t column) {
    canvas_tab(pen->page, (uint32_t)(column - pen->layout->leftmost) + MARGIN);
}

/* The ways in which a slot's edges leave a cell of some level. */
static uint32_t strokes_at(const graph_slot *slot, uint32_t level, int32_t column) {
    bool is_source = false, is_entry = slot->sources.count && column == slot->entry;
    EACH(i, slot->sources)
        is_source |= slot->sources.items[i] == column;
    if (level != slot->level)
        return (level < slot->level ? is_source : is_entry) ? UP | DOWN : 0;
    bool is_on = column >= slot_first(slot) && column <= slot_last(slot);
    return (is_source ? UP : 0U) | (is_entry ? DOWN : 0U) |
           (is_on && column > slot_first(slot) ? LEFT : 0U) |
           (is_on && column < slot_last(slot) ? RIGHT : 0U);
}

/* Where two edges cross, the upright one is drawn unbroken, so that it looks like no joint. */
static void draw_level(const painter *pen, const graph_layer *layer, uint32_t level) {
    static const char *const glyphs[] = {" ", "│", "│", "│", "─", "┘", "┐", "┤",
                                         "─", "└", "┌", "├", "─", "┴", "┬", "┼"};
    move_to(pen, pen->layout->leftmost);
    for (int32_t column = pen->layout->leftmost; column < pen->layout->rightmost; column++) {
        uint32_t strokes = 0;
        EACH(i, layer->slots) {
            uint32_t own = strokes_at(&layer->slots.items[i], level, column);
            strokes = own && strokes != (UP | DOWN) ? own : strokes;
        }
        canvas_add(pen->page, STYLE_PLAIN, glyphs[strokes]);
    }
    canvas_newline(pen->page);
}

static void draw_frame(const painter *pen, const graph_slot *slot, bool is_top) {
    canvas draft = {.width = UINT16_MAX, .unicode = true, .column = 1};
    port_list ports = {0};
    layout_draw_class(&draft, pen->layout, slot->target, &ports);
    canvas_add(pen->page, STYLE_FAINT, is_top ? "┌" : "└");
    for (int32_t at = 1; at + 1 < slot->width; at++) {
        bool is_crossed = is_top && slot->sources.count && slot->start + at == slot->entry;
        EACH(i, ports)
            is_crossed |= !is_top && ports.items[i].column == at;
        canvas_add(pen->page, is_crossed ? STYLE_PLAIN : STYLE_FAINT,
                   !is_crossed ? "─"
                   : is_top    ? "▼"
                               : "│");
    }
    canvas_add(pen->page, STYLE_FAINT, is_top ? "┐" : "┘");
    array_free(&ports);
    canvas_free(&draft);
}

static void draw_inside(const painter *pen, const graph_slot *slot) {
    port_list unused = {0};
    canvas_add(pen->page, STYLE_FAINT, pen->has_frames ? "│" : "[");
    layout_draw_class(pen->page, pen->layout, slot->target, &unused);
    canvas_add(pen->page, STYLE_FAINT, pen->has_frames ? "│" : "]");
    array_free(&unused);
}

static void draw_layer(const painter *pen, const graph_layer *layer) {
    for (uint32_t level = 0; level < layer->levels; level++)
        draw_level(pen, layer, level);
    for (uint32_t line = !pen->has_frames; line < 2U + pen->has_frames; line++) {
        EACH(i, layer->slots) {
            const graph_slot *slot = &layer->slots.items[i];
            move_to(pen, slot->is_box ? slot->start : slot->entry);
            if (!slot->is_box)
                canvas_add(pen->page, STYLE_PLAIN, "│");
            else if (line == 1)
                draw_inside(pen, slot);
            else
                draw_frame(pen, slot, !line);
        }
        canvas_newline(pen->page);
    }
}

static void draw_graph(canvas *page, exploration *run, view_state *state) {
    graph_layout layout = layout_create(run, state->selected_bit);
    painter pen = {page, &layout, page->height >= TALL_PAGE};
    uint32_t nodes = exploration_now(run)->nodes;
    text count = {0};
    if (layout.nodes < nodes)
        text_format(&count, "%u of ", layout.nodes);
    text_format(&count, "%s in %s; ◆ is new", figure_of(nodes, "node").string,
                figure_of(exploration_now(run)->classes, "class").string);
    canvas_pin(page, 1);
    canvas_heading(page, "E-graph", text_string(&count));
    EACH(depth, layout.layers)
        draw_layer(&pen, &layout.layers.items[depth]);
    canvas_newline(page);
    canvas_explain(
        page,
        "A box is a class: its nodes are equal. A line goes down from a node to the class of "
        "each operand, and ↑ names one that is not below. … stands for nodes that are left out: "
        "`view graph r[2]` starts from one bit, and `dot` draws more.");
    array_free(&count);
    layout_free(&layout);
}

const view egraph_view = {"graph", "the e-graph, drawn from its outputs down", draw_graph};
