/* The overview: five views at once, in brief. */
#include "views/view.h"

typedef struct {
    const view *shown;
    const char *title;
} pane;

/* The tables of bits, which need the width, are on the left. */
static const pane panes[2][2] = {
    {{&array_view, "AND array"}, {&classes_view, "E-class sizes"}},
    {{&rows_view, "Sums and rows"}, {&delay_view, "Delay of each bit"}},
};

static const pane foreign_panes[2][2] = {
    {{&term_view, "Smallest term"}, {&classes_view, "E-class sizes"}},
    {{&rules_view, "Rules"}, {&history_view, "Growth"}},
};

static const pane foot = {&changes_view, "Last step's rewrites (d shows all)"};

enum { PRINTED_HEIGHT = 26, PRINTED_FOOT = 5, LEAST_FOR_FOOT = 16 };

/* Panes do not scroll, so one that is too low for its view shows the newest part. */
static void draw_inside(canvas *inside, const view *shown, exploration *run, view_state *state) {
    inside->brief = true;
    canvas blank = *inside;
    shown->draw(inside, run, state);
    if (inside->newest <= inside->pinned || inside->row <= inside->height + 1)
        return;
    blank.top = inside->newest - inside->pinned;
    canvas_free(inside);
    *inside = blank;
    shown->draw(inside, run, state);
}

static void draw_pane(canvas *page, const pane *part, exploration *run, view_state *state,
                      canvas *inside, uint32_t row, uint32_t column) {
    canvas title = canvas_pane(page, inside->width, 1);
    canvas_add(&title, STYLE_FAINT, "─ ");
    canvas_add(&title, STYLE_HEADING, part->title);
    canvas_add(&title, STYLE_FAINT, " ");
    canvas_repeat(&title, STYLE_FAINT, "─", title.width - LESSER(title.column, title.width));
    canvas_paste(page, &title, row, column);
    canvas_free(&title);
    draw_inside(inside, part->shown, run, state);
    canvas_paste(page, inside, row + 1, column);
    if (!page->note.count)
        text_add(&page->note, text_string(&inside->note));
    canvas_free(inside);
}

static void draw_overview(canvas *page, exploration *run, view_state *state) {
    uint32_t height = page->height == CANVAS_UNBOUNDED ? PRINTED_HEIGHT : GREATER(page->height, 6);
    uint32_t foot_height =
        !exploration_present(run) || height < LEAST_FOR_FOOT ? 0 : LESSER(height / 6, PRINTED_FOOT);
    foot_height = foot_height ? GREATER(foot_height, 3) : 0;
    height -= page->height == CANVAS_UNBOUNDED ? 0 : foot_height;
    uint32_t width = GREATER(page->width, 24), first = page->row;
    uint32_t divider = width - GREATER(width * 3 / 10, LESSER(width / 2, 28)) - 1;
    uint32_t heights[2] = {(height + 1) / 2, height / 2};
    for (uint32_t half = 0; half < 2; half++) {
        uint32_t row = first + half * heights[0];
        canvas left = canvas_pane(page, divider - 1, heights[half] - 1);
        canvas right = canvas_pane(page, width - divider - 2, heights[half] - 1);
        const pane *pair = exploration_is_foreign(run) ? foreign_panes[half] : panes[half];
        draw_pane(page, &pair[0], run, state, &left, row, 0);
        draw_pane(page, &pair[1], run, state, &right, row, divider + 2);
    }
    for (page->row = first; page->row < first + height; canvas_newline(page)) {
        bool is_title = page->row == first || page->row == first + heights[0];
        page->column = divider - 1;
        canvas_add(page, STYLE_FAINT, !is_title ? " │" : page->row == first ? "─┬─" : "─┼─");
    }
    if (!foot_height)
        return;
    canvas below = canvas_pane(page, width, foot_height - 1);
    draw_pane(page, &foot, run, state, &below, first + height, 0);
    page->row = first + height;
    canvas_skip(page, foot_height);
}

const view overview_view = {"overview", "the array, the rows, class sizes and delays at once",
                            draw_overview};
