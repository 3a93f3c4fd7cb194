#include "views/graph/layout.h"

#include "engine/logic/terms/syntax.h"
#include "views/common/figures.h"

/* More than this cannot be followed by eye. */
enum { MOST_EDGES = 48, MOST_ROOTS = 3, MOST_IN_CLASS = 6, GAP = 2, LONGEST_NAME = 16 };

static uint32_t index_of(const graph_layout *layout, class_id owner) {
    EACH(index, layout->classes)
        if (layout->classes.items[index].owner == egraph_find(layout->graph, owner))
            return index;
    return NO_ID;
}

static void include(graph_layout *layout, class_id owner, uint32_t word) {
    if (index_of(layout, owner) == NO_ID)
        array_push(&layout->classes,
                   (graph_class){egraph_find(layout->graph, owner), .word = word});
}

static void include_roots(graph_layout *layout, uint32_t selected_bit) {
    const id_list *widths = &exploration_now(layout->run)->state->widths;
    for (uint32_t word = 0, first = 0; word < widths->count; first += widths->items[word++])
        if (selected_bit == NO_ID ? layout->classes.count < MOST_ROOTS
                                  : selected_bit - first < widths->items[word])
            include(layout, exploration_word_class(layout->run, word), word);
}

/* Breadth first, so that what is left out is what lies deepest. */
static void include_operands(graph_layout *layout) {
    uint32_t edges = 0;
    EACH(index, layout->classes) {
        id_span nodes = egraph_class_nodes(layout->graph, layout->classes.items[index].owner);
        for (uint32_t i = 0; i < LESSER(nodes.count, MOST_IN_CLASS); i++) {
            id_span operands = egraph_children(layout->graph, nodes.items[i]);
            if (edges + operands.count > MOST_EDGES)
                break;
            edges += operands.count;
            layout->classes.items[index].shown++;
            layout->nodes++;
            EACH(j, operands)
                include(layout, operands.items[j], NO_ID);
        }
    }
}

/* Pushes a class down to a layer, and its operands below it. An edge to a class on the way here
 * closes a cycle, and stays an edge upwards. */
static void push_down(graph_layout *layout, uint32_t index, uint32_t layer, bool *is_above) {
    graph_class *own = &layout->classes.items[index];
    if (is_above[index] || (own->layer != NO_ID && own->layer >= layer))
        return;
    own->layer = layer;
    is_above[index] = true;
    for (uint32_t i = 0; i < own->shown; i++) {
        id_span operands =
            egraph_children(layout->graph, egraph_class_nodes(layout->graph, own->owner).items[i]);
        EACH(j, operands)
            push_down(layout, index_of(layout, operands.items[j]), layer + 1, is_above);
    }
    is_above[index] = false;
}

static void assign_layers(graph_layout *layout) {
    bool *is_above = allocate(layout->classes.count, sizeof *is_above);
    EACH(index, layout->classes)
        layout->classes.items[index].layer = NO_ID;
    EACH(index, layout->classes)
        if (layout->classes.items[index].word != NO_ID)
            push_down(layout, index, 0, is_above);
    EACH(index, layout->classes)
        if (layout->classes.items[index].layer >= layout->layers.count)
            array_resize(&layout->layers, layout->classes.items[index].layer + 1);
    free(is_above);
}

static void draw_port(canvas *page, const graph_layout *layout, uint32_t from, class_id operand,
                      const char *corner, port_list *ports) {
    uint32_t target = index_of(layout, operand);
    if (layout->classes.items[target].layer > layout->classes.items[from].layer) {
        array_push(ports, (graph_port){(int32_t)page->column, target});
        canvas_add(page, STYLE_PLAIN, corner);
    } else {
        canvas_format(
            page, STYLE_ACCENT, "(↑%s)",
            figure_class(exploration_design(layout->run), layout->classes.items[target].owner)
                .string);
    }
}

static void draw_node(canvas *page, const graph_layout *layout, uint32_t index, node_id node,
                      port_list *ports) {
    id_span operands = egraph_children(layout->graph, node);
    bool is_new =
        exploration_present(layout->run) && node >= exploration_now(layout->run)->state->first_new;
    text name = {0};
    symbol_print(&name, exploration_design(layout->run), egraph_symbol(layout->graph, node));
    canvas_add(page, STYLE_GOOD, is_new ? "◆" : "");
    if (operands.count > 1)
        draw_port(page, layout, index, operands.items[0], "┌", ports);
    canvas_format(page, is_new ? STYLE_GOOD : STYLE_STRONG, "%.*s", LONGEST_NAME,
                  text_string(&name));
    for (uint32_t i = operands.count > 1; i < operands.count; i++) {
        bool is_last = i + 1 == operands.count;
        draw_port(page, layout, index, operands.items[i], is_last ? "┐" : "┬", ports);
        canvas_add(page, STYLE_PLAIN, is_last ? "" : "─");
    }
    array_free(&name);
}

static caption word_name(const exploration *run, uint32_t word) {
    const id_list *widths = &exploration_now(run)->state->widths;
    uint32_t first = 0;
    for (uint32_t before = 0; before < word; before++)
        first += widths->items[before];
    return widths->items[word] == 1 && widths->count > 1
               ? figure_output(exploration_design(run), first)
               : caption_format("%.*s", LONGEST_NAME,
                                design_port_of(exploration_design(run), true, first)->name);
}

void layout_draw_class(canvas *page, const graph_layout *layout, uint32_t index, port_list *ports) {
    const graph_class *own = &layout->classes.items[index];
    id_span nodes = egraph_class_nodes(layout->graph, own->owner);
    uint32_t start = page->column;
    canvas_add(page, STYLE_ACCENT,
               figure_class(exploration_design(layout->run), own->owner).string);
    canvas_spot(page, start, (view_target){TARGET_CLASS, .id = own->owner}, own->owner);
    if (own->word != NO_ID)
        canvas_format(page, STYLE_HEADING, "=%s", word_name(layout->run, own->word).string);
    for (uint32_t i = 0; i < own->shown; i++) {
        canvas_add(page, STYLE_PLAIN, i ? "  " : " ");
        draw_node(page, layout, index, nodes.items[i], ports);
    }
    canvas_add(page, STYLE_FAINT, own->shown < nodes.count ? " …" : "");
}

/* Returns the box's width, and appends its ports as if it started at `start`. */
static int32_t measure_box(const graph_layout *layout, uint32_t index, int32_t start,
                           port_list *ports) {
    canvas draft = {.width = UINT16_MAX, .unicode = true, .column = 1};
    uint32_t before = ports->count;
    layout_draw_class(&draft, layout, index, ports);
    for (uint32_t i = before; i < ports->count; i++)
        ports->items[i].column += start;
    int32_t width = (int32_t)draft.column + 1;
    canvas_free(&draft);
    return width;
}

static int32_t middle_of(const graph_slot *slot) {
    return slot->sources.count ? (slot->sources.items[0] + array_last(&slot->sources)) / 2 : 0;
}

static int leftmost_first(const void *left, const void *right) {
    const graph_slot *a = left, *b = right;
    return middle_of(a) != middle_of(b) ? COMPARE(middle_of(a), middle_of(b))
                                        : COMPARE(a->target, b->target);
}

static void gather_slots(graph_layout *layout, uint32_t depth, const port_list *above) {
    graph_layer *layer = &layout->layers.items[depth];
    EACH(index, layout->classes) {
        graph_slot slot = {index, layout->classes.items[index].layer == depth, .width = 1};
        EACH(i, *above)
            if (above->items[i].target == index)
                array_push(&slot.sources, above->items[i].column);
        port_list unused = {0};
        if (slot.is_box)
            slot.width = measure_box(layout, index, 0, &unused);
        if (slot.is_box || slot.sources.count)
            array_push(&layer->slots, slot);
        array_free(&unused);
    }
    array_sort(&layer->slots, leftmost_first);
}

/* Each under its sources if there is room; the crowding is then shared out to both sides. */
static void place_slots(graph_layer *layer) {
    int32_t next = INT32_MIN, pushed = 0;
    EACH(i, layer->slots) {
        graph_slot *slot = &layer->slots.items[i];
        int32_t wanted = middle_of(slot) - slot->width / 2;
        slot->start = GREATER(wanted, next);
        pushed += slot->start - wanted;
        next = slot->start + slot->width + GAP;
    }
    EACH(i, layer->slots)
        layer->slots.items[i].start -= pushed / (int32_t)layer->slots.count;
}

static uint32_t target_from(const port_list *above, int32_t column) {
    EACH(i, *above)
        if (above->items[i].column == column)
            return above->items[i].target;
    return NO_ID;
}

/* Straight down if it can be; never in a column where another class's edge starts, as the two
 * would run together. Ports are at least two columns apart. */
static void choose_entry(graph_slot *slot, const port_list *above) {
    int32_t first = slot->start + slot->is_box, last = slot->start + slot->width - 1 - slot->is_box;
    slot->entry = LESSER(GREATER(middle_of(slot), first), last);
    EACH(i, slot->sources)
        if (slot->sources.items[i] >= first && slot->sources.items[i] <= last)
            slot->entry = slot->sources.items[i];
    uint32_t other = target_from(above, slot->entry);
    if (other != NO_ID && other != slot->target)
        slot->entry += slot->entry == last && slot->is_box ? -1 : 1;
}

static bool goes_left(const graph_slot *slot) {
    return slot->entry <= middle_of(slot);
}

/* Of the edges that go one way, the foremost turns first, so that they do not cross. */
static void assign_levels(graph_layer *layer) {
    uint32_t count = layer->slots.count;
    bool *is_done = allocate(count, sizeof *is_done);
    for (uint32_t turn = 0; turn < 2 * count; turn++) {
        uint32_t index = turn < count ? turn : 2 * count - 1 - turn;
        graph_slot *slot = &layer->slots.items[index];
        if (!slot->sources.count || goes_left(slot) != (turn < count))
            continue;
        EACH(i, layer->slots) {
            const graph_slot *other = &layer->slots.items[i];
            if (is_done[i] && slot_first(other) <= slot_last(slot) &&
                slot_first(slot) <= slot_last(other))
                slot->level = GREATER(slot->level, other->level + 1);
        }
        is_done[index] = true;
        layer->levels = GREATER(layer->levels, slot->level + 1);
    }
    free(is_done);
}

static void arrange_layers(graph_layout *layout) {
    port_list above = {0};
    EACH(depth, layout->layers) {
        graph_layer *layer = &layout->layers.items[depth];
        port_list below = {0};
        gather_slots(layout, depth, &above);
        place_slots(layer);
        EACH(i, layer->slots) {
            graph_slot *slot = &layer->slots.items[i];
            choose_entry(slot, &above);
            if (slot->is_box)
                measure_box(layout, slot->target, slot->start, &below);
            else
                array_push(&below, (graph_port){slot->entry, slot->target});
            layout->leftmost = LESSER(layout->leftmost, slot->start);
            layout->rightmost = GREATER(layout->rightmost, slot->start + slot->width + 1);
        }
        assign_levels(layer);
        array_free(&above);
        above = below;
    }
    array_free(&above);
}

graph_layout layout_create(const exploration *run, uint32_t selected_bit) {
    graph_layout layout = {.run = run, .graph = exploration_now(run)->state->graph};
    include_roots(&layout, selected_bit);
    include_operands(&layout);
    assign_layers(&layout);
    arrange_layers(&layout);
    return layout;
}

void layout_free(graph_layout *layout) {
    EACH(depth, layout->layers) {
        EACH(i, layout->layers.items[depth].slots)
            array_free(&layout->layers.items[depth].slots.items[i].sources);
        array_free(&layout->layers.items[depth].slots);
    }
    array_free(&layout->classes, &layout->layers);
}
