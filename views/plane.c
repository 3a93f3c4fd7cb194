#include "views/plane.h"

#include "views/common/figures.h"

#include <math.h>

enum { AXIS_WIDTH = 14 };

typedef struct {
    float least, most;
} extent;

static void widen(extent *range, float value) {
    *range = (extent){fminf(range->least, value), fmaxf(range->most, value)};
}

/* On a log scale, which spreads out the fastest and the smallest. */
static uint32_t place_in(extent range, float value, uint32_t places) {
    float width = logf((range.most + 1e-6F) / (range.least + 1e-6F));
    return width > 0 ? (uint32_t)lroundf(logf((value + 1e-6F) / (range.least + 1e-6F)) / width *
                                         (float)(places - 1))
                     : 0;
}

typedef struct {
    const char *glyph;
    cell_style style;
} point_mark;

/* A later one covers an earlier one. */
static const point_mark marks[] = {{" ", STYLE_PLAIN},
                                   {"·", STYLE_FAINT},
                                   {"○", STYLE_ACCENT},
                                   {"★", STYLE_GOOD},
                                   {"◆", STYLE_STRONG}};

static uint8_t mark_of(const exploration *run, uint32_t iteration, uint32_t selected) {
    const mapped_netlist *cells = exploration_moment(run, iteration)->latest.cells;
    if (cells == exploration_best(run)->cells)
        return 3;
    if (iteration == selected)
        return 4;
    return iteration > exploration_present(run) ? 1 : 2;
}

void draw_plane(canvas *page, const exploration *run, uint32_t selected, uint32_t lines) {
    assert(lines >= 3);
    extent delays = {INFINITY, 0}, areas = {INFINITY, 0};
    for (uint32_t at = 0; at < exploration_length(run); at++) {
        const mapped_netlist *cells = exploration_moment(run, at)->latest.cells;
        if (cells) {
            widen(&delays, cells->figures.delay_ps);
            widen(&areas, cells->figures.area);
        }
    }
    uint32_t rows = lines - 1, columns = GREATER(page->width, AXIS_WIDTH + 3) - AXIS_WIDTH - 1;
    uint8_t *grid = allocate((size_t)rows * columns, sizeof *grid);
    for (uint32_t at = 0; at < exploration_length(run); at++) {
        const mapped_netlist *cells = exploration_moment(run, at)->latest.cells;
        if (!cells)
            continue;
        uint8_t *point = &grid[(rows - 1 - place_in(areas, cells->figures.area, rows)) * columns +
                               place_in(delays, cells->figures.delay_ps, columns)];
        *point = GREATER(*point, mark_of(run, at, selected));
    }
    for (uint32_t row = 0; row < rows; row++) {
        canvas_left(page, STYLE_HEADING, row ? "" : "area", 5);
        canvas_right(page, STYLE_FAINT,
                     row && row + 1 < rows
                         ? ""
                         : caption_format("%.6g", row ? areas.least : areas.most).string,
                     AXIS_WIDTH - 6);
        canvas_add(page, STYLE_FAINT, "┤");
        for (uint32_t column = 0; column < columns; column++)
            canvas_add(page, marks[grid[row * columns + column]].style,
                       marks[grid[row * columns + column]].glyph);
        canvas_newline(page);
    }
    canvas_left(page, STYLE_HEADING, "delay", AXIS_WIDTH);
    canvas_format(page, STYLE_FAINT, "%.0f ps   ○ a step  ★ the best  ◆ chosen", delays.least);
    canvas_right(page, STYLE_FAINT, caption_format("%.0f ps", delays.most).string,
                 GREATER(AXIS_WIDTH + columns, page->column + 10) - page->column);
    canvas_newline(page);
    free(grid);
}
