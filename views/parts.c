/* The parts view: each product and sum of the design, and what optimising it gained. */
#include "engine/base/file.h"
#include "views/common/cache.h"
#include "views/common/figures.h"
#include "views/common/glyphs.h"
#include "views/view.h"

enum { NUMBER_WIDTH = 4, FIGURES_WIDTH = 38, LEAST_WIDTH = 8 };

static void free_parts(void *list) {
    part_list_free(list);
    free(list);
}

const part_list *parts_listed(const exploration *run, view_state *state) {
    cache_refresh(state, run);
    uint64_t key = exploration_now(run)->configuration_index;
    const part_list *known = cache_find(state, CACHED_PARTS, key);
    if (known)
        return known;
    part_list list = exploration_parts(run);
    /* What an interrupt cut short is not found again. */
    return cache_keep(state, CACHED_PARTS, cancelled(exploration_cancel(run)) ? UINT64_MAX : key,
                      duplicate(&list, 1, sizeof list), free_parts);
}

typedef struct {
    uint32_t place, form;
} column_widths;

static column_widths fit_columns(const canvas *page, const part_list *list) {
    column_widths widths = {LEAST_WIDTH, LEAST_WIDTH};
    EACH(index, list->items) {
        const part_report *part = &list->items.items[index];
        widths.place =
            GREATER(widths.place, glyphs_width(file_base_name(part->place), page->unicode));
        widths.form = GREATER(widths.form, glyphs_width(part->form, page->unicode));
    }
    uint32_t room = GREATER(page->width, 72) - NUMBER_WIDTH - FIGURES_WIDTH - 2;
    widths.form = LESSER(widths.form, GREATER(room - LESSER(widths.place, room), room * 2 / 5));
    widths.place = LESSER(widths.place, room - widths.form);
    return widths;
}

/* A place that is too long loses its start, as its line matters most. */
static void draw_place(canvas *page, const char *place, uint32_t room) {
    const char *name = file_base_name(place);
    if (glyphs_width(name, page->unicode) > room) {
        while (glyphs_width(name, page->unicode) >= room)
            glyph_read(&name);
        canvas_add(page, STYLE_PLAIN, "<");
        room--;
    }
    canvas_left(page, STYLE_PLAIN, name, room + 1);
}

static void draw_change(canvas *page, bool is_known, uint32_t before, bool is_done, uint32_t after,
                        uint32_t room) {
    canvas_right(page, STYLE_PLAIN, is_known ? figure_count(before).string : "?", room + 1);
    canvas_add(page, STYLE_FAINT, is_done ? " → " : "");
    if (is_done)
        canvas_left(page, after < before ? STYLE_GOOD : STYLE_PLAIN, figure_count(after).string,
                    room);
}

static void draw_sizes(canvas *page, circuit_size before, circuit_size after) {
    uint32_t start = page->column;
    draw_change(page, before.is_known, before.depth, after.is_known, after.depth, 3);
    canvas_tab(page, start + 10);
    draw_change(page, before.is_known, before.gates, after.is_known, after.gates, 6);
}

static void draw_part(canvas *page, const part_list *list, uint32_t index, column_widths widths) {
    const part_report *part = &list->items.items[index];
    canvas_right(page, STYLE_STRONG, figure_count(index + 1).string, NUMBER_WIDTH - 1);
    canvas_add(page, STYLE_PLAIN, " ");
    draw_place(page, part->place, widths.place);
    canvas_left(page, STYLE_PLAIN, part->form, widths.form);
    canvas_spot(page, 0, (view_target){TARGET_PART, .id = index}, NO_ID);
    canvas_right(page, STYLE_FAINT, figure_count(part->width).string, 5);
    canvas_right(page, STYLE_FAINT, figure_count(part->arrives).string, 4);
    canvas_right(page, STYLE_FAINT, part->due ? figure_count(part->due).string : "-", 4);
    if (part->twin == index)
        draw_sizes(page, part->before, part->after);
    else
        draw_change(page, part->before.is_known, part->before.depth, part->after.is_known,
                    part->after.depth, 3);
    if (part->twin != index) {
        canvas_tab(page, NUMBER_WIDTH + widths.place + widths.form + 27);
        canvas_format(page, STYLE_FAINT, "same as %u", part->twin + 1);
    }
    canvas_newline(page);
}

static void draw_summary(canvas *page, const exploration *run, const part_list *list) {
    uint32_t distinct = 0, done = 0;
    EACH(index, list->items) {
        distinct += list->items.items[index].twin == index;
        done += list->items.items[index].after.is_known;
    }
    text summary = {0};
    text_format(&summary, "%s, %u distinct", figure_count(list->items.count).string, distinct);
    if (exploration_is_apart(run))
        text_format(&summary, "; %u optimised", done);
    else
        text_add(&summary, "; optimised as one design, not apart");
    canvas_heading(page, "Products and sums", text_string(&summary));
    array_free(&summary);
}

static void draw_parts(canvas *page, exploration *run, view_state *state) {
    const part_list *list = parts_listed(run, state);
    if (!list->items.count) {
        canvas_paragraph(page, STYLE_PLAIN,
                         exploration_is_plain(run)
                             ? "Plain mode does not take a design apart."
                             : "This design is written with no product and no sum.");
        return;
    }
    column_widths widths = fit_columns(page, list);
    canvas_pin(page, 2);
    draw_summary(page, run, list);
    canvas_tab(page, NUMBER_WIDTH);
    canvas_left(page, STYLE_HEADING, "source", widths.place + 1);
    canvas_left(page, STYLE_HEADING, "operands", widths.form);
    canvas_add(page, STYLE_HEADING, " bits  in due   depth        gates");
    canvas_newline(page);
    if (state->selected_part < list->items.count) {
        const part_report *part = &list->items.items[state->selected_part];
        page->focus = page->row + state->selected_part;
        text_format(&page->note, "%s  %s", part->place, part->form);
    }
    line_range shown = canvas_list(page, list->items.count);
    for (uint32_t index = shown.first; index < shown.end; index++)
        draw_part(page, list, index, widths);
    canvas_skip(page, list->items.count - shown.end);
    if (list->control_before.gates) {
        canvas_tab(page, NUMBER_WIDTH);
        canvas_left(page, STYLE_PLAIN, "control logic", widths.place + widths.form + 14);
        draw_sizes(page, list->control_before, list->control_after);
        canvas_newline(page);
    }
    canvas_newline(page);
    canvas_explain(
        page, "Operands are given by their widths. The latest comes `in` so many gates after the "
              "inputs and registers. A part with time to spare is `due` at a depth, and is made "
              "small; any other is made fast. Before the arrow it is a Wallace tree with a "
              "Brent-Kung adder. `enter N` steps into a part. Control logic may not grow, "
              "unless `apart` is off.");
}

const view parts_view = {"parts", "each product and sum, with its source line, depth and gates",
                         draw_parts};
