/* The rows view: each output word as a sum of rows and as a row of sums, as the e-graph has them.
 */
#include "views/array/dots.h"
#include "views/array/forms.h"

#include "views/common/state.h"

#include <inttypes.h>

typedef struct {
    canvas *page;
    const form_set *set;
    const word_form *form;
    bool is_named;
    uint32_t pitch; /* of the columns */
} table;

enum { MARGIN = 8, WIDEST_WORKED = 64 };

static const dot *dot_at(const form_set *set, term_id term) {
    return &set->dots[term_cone_position(&set->signals.cone, term)];
}

static void lay_out(table *grid) {
    const column_list *columns = &grid->form->columns;
    uint32_t longest = GREATER(grid->form->name_width, 3);
    uint32_t room = grid->page->width - LESSER(grid->page->width, MARGIN);
    longest += grid->set->signals.has_values ? 2 : 0;
    grid->is_named = (longest + 1) * columns->count <= room + 1;
    grid->pitch = grid->is_named
                      ? longest + 1 + ((longest + 2) * columns->count <= room)
                      : LESSER(GREATER(room / columns->count,
                                       grid->page->brief && columns->count <= room ? 1U : 2U),
                               4);
}

static uint32_t column_start(const table *grid, uint32_t column) {
    return MARGIN + (grid->form->columns.count - 1 - column) * grid->pitch;
}

/* With `eval`, a sum of rows is a long multiplication, so it gets each row's worth and the total.
 */
static bool is_worked(const table *grid) {
    return grid->form->kind == OP_SUM && grid->set->signals.has_values &&
           grid->form->columns.count <= WIDEST_WORKED;
}

static uint64_t worth_of(const table *grid, uint32_t line) {
    uint64_t worth = 0;
    EACH(column, grid->form->columns) {
        const id_list *bits = &grid->form->columns.items[column];
        if (line < bits->count && bits->items[line] != NO_TERM &&
            signal_value(&grid->set->signals, bits->items[line]) > 0)
            worth |= UINT64_C(1) << column;
    }
    return worth;
}

static void draw_worth(const table *grid, uint64_t worth) {
    canvas_tab(grid->page, column_start(grid, 0) + grid->pitch);
    canvas_format(grid->page, STYLE_STRONG, "= %" PRIu64, worth);
}

static void draw_total(const table *grid, uint32_t height) {
    canvas *page = grid->page;
    uint32_t width = grid->form->columns.count;
    uint64_t total = 0;
    for (uint32_t line = 0; line < height; line++)
        total += worth_of(grid, line);
    total = width < WIDEST_WORKED ? total % (UINT64_C(1) << width) : total;
    canvas_tab(page, MARGIN);
    canvas_repeat(page, STYLE_FAINT, "─", width * grid->pitch - 1);
    canvas_newline(page);
    canvas_add(page, STYLE_ACCENT, "  total");
    for (uint32_t column = width; column-- > 0;) {
        canvas_tab(page, column_start(grid, column) +
                             (grid->is_named ? GREATER(grid->form->name_width, 3) + 1 : 0));
        canvas_add(page, total >> column & 1 ? STYLE_GOOD : STYLE_FAINT,
                   total >> column & 1 ? "1" : "0");
    }
    draw_worth(grid, total);
    canvas_newline(page);
}

static void draw_line(const table *grid, uint32_t line) {
    const column_list *columns = &grid->form->columns;
    const signal_table *signals = &grid->set->signals;
    canvas *page = grid->page;
    if (grid->form->kind == OP_SUM)
        canvas_add(page, STYLE_ACCENT, line ? "    row" : "sum row");
    else
        canvas_add(page, STYLE_ACCENT, line ? "" : "    row");
    for (uint32_t column = columns->count; column-- > 0;) {
        const id_list *bits = &columns->items[column];
        canvas_tab(page, column_start(grid, column));
        if (!bits->count && !line)
            canvas_add(page, STYLE_FAINT, "0");
        if (line >= bits->count || bits->items[line] == NO_TERM)
            continue;
        const dot *bit = dot_at(grid->set, bits->items[line]);
        canvas_add(page, dot_style(bit, signals), dot_caption(bit, signals, grid->is_named).string);
        if (bit->kind != DOT_ONE)
            canvas_spot(page, column_start(grid, column),
                        (view_target){TARGET_TERM, .id = bit->term}, bit->owner);
    }
    if (is_worked(grid))
        draw_worth(grid, worth_of(grid, line));
    canvas_newline(page);
}

static void draw_sums(const table *grid) {
    for (uint32_t column = grid->form->columns.count; column-- > 0;) {
        canvas_tab(grid->page, column_start(grid, column));
        if (grid->form->columns.items[column].count > 1)
            canvas_add(grid->page, STYLE_ACCENT, grid->pitch > 3 ? "sum" : "+");
    }
    canvas_newline(grid->page);
}

static void draw_form(canvas *page, const exploration *run, const form_set *set,
                      const word_form *form) {
    table grid = {.page = page, .set = set, .form = form};
    uint32_t height = columns_height(&form->columns);
    const char *title = form->kind == OP_SUM ? "Sum of rows"
                        : height > 1         ? "Row of sums"
                                             : "One row";
    lay_out(&grid);
    text remark = {0};
    text_format(&remark, "%s: %s",
                form->first_output == NO_ID
                    ? "an inner word"
                    : design_port_of(exploration_design(run), true, form->first_output)->name,
                form->is_preview            ? "what its * stands for"
                : !form->is_best            ? "also in the e-graph"
                : exploration_is_plain(run) ? "the input"
                                            : "the best form");
    if (!page->brief || page->row > 1 || height + 3 <= page->height || height > page->height)
        canvas_heading(page, title, text_string(&remark));
    array_free(&remark);
    if (form->kind == OP_ROW && height > 1)
        draw_sums(&grid);
    line_range shown = canvas_list(page, height);
    for (uint32_t line = shown.first; line < shown.end; line++)
        draw_line(&grid, line);
    canvas_skip(page, height - shown.end);
    if (is_worked(&grid) && form->columns.count)
        draw_total(&grid, height);
    canvas_skip(page, !page->brief);
}

static void draw_distance(canvas *page, const form_set *set) {
    if (set->excess)
        canvas_format(page, STYLE_STRONG, "%s too many for one row; %u high",
                      figure_of(set->excess, "bit").string, set->height);
    else
        canvas_add(page, STYLE_GOOD, "A single row: no addition is left");
    canvas_skip(page, page->brief ? 1 : 2);
}

static void draw_rows(canvas *page, exploration *run, view_state *state) {
    const form_set *set = word_forms_of(run, state);
    draw_distance(page, set);
    EACH(index, set->forms)
        draw_form(page, run, set, &set->forms.items[index]);
    canvas_explain(page,
                   "A row is a binary number, most significant bit first. The same bits can "
                   "be added row by row or column by column, and the e-graph may hold both "
                   "forms at once. The sum is done when each column has one bit. The array view "
                   "shows where the sums (S) and carries (C) come from; c12 is class 12.");
}

const view rows_view = {"rows", "the sum of rows and the row of sums", draw_rows};
