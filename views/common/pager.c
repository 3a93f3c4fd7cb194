#include "views/common/pager.h"

#include "views/common/glyphs.h"

#include <ctype.h>

enum { WHEEL_LINES = 3, NEAR_LINES = 5 };

static canvas draw_at(const page_source *source, uint32_t top) {
    canvas page = {
        .width = source->width, .height = source->height, .top = top, .unicode = source->unicode};
    source->draw(&page, source->context);
    return page;
}

static uint32_t widest_line(const canvas *page) {
    uint32_t widest = 0;
    EACH(line, page->lines)
        widest = GREATER(widest, page->lines.items[line].count);
    return widest;
}

static uint32_t excess(uint32_t size, uint32_t room) {
    return size > room ? size - room : 0;
}

/* Draws the window, having pulled it back onto the page if that has shrunk. */
static canvas draw_window(pager *place, const page_source *source) {
    canvas page = draw_at(source, place->top);
    if (place->top > excess(page.row, source->height)) {
        place->top = excess(page.row, source->height);
        canvas_free(&page);
        page = draw_at(source, place->top);
    }
    page.left = place->left = LESSER(place->left, excess(widest_line(&page), source->width));
    return page;
}

static uint32_t gap(uint32_t one, uint32_t other) {
    return one > other ? one - other : other - one;
}

static bool is_linked(const canvas *page, const spot *place) {
    const cell_line *line = &page->lines.items[canvas_line_of(page, place->row)];
    return place->column < line->count && line->items[place->column].style == STYLE_LINKED;
}

typedef bool spot_test(const canvas *page, const spot *candidate, const spot *from);

static bool is_anywhere(const canvas *page, const spot *candidate, const spot *from) {
    (void)from;
    return candidate->row >= page->pinned;
}

static bool is_same(const canvas *page, const spot *candidate, const spot *from) {
    (void)page;
    return candidate->target.kind == from->target.kind && candidate->target.id == from->target.id;
}

static bool is_selected(const canvas *page, const spot *candidate, const spot *from) {
    (void)from;
    return is_linked(page, candidate);
}

static bool is_on_row(const canvas *page, const spot *candidate, const spot *from) {
    (void)page;
    return candidate->row == from->row;
}

/* On a line of output bits, the cursor comes back to the selected one. */
static bool is_landing(const canvas *page, const spot *candidate) {
    if (candidate->target.kind != TARGET_OUTPUT || is_linked(page, candidate))
        return true;
    EACH(index, page->spots) {
        const spot *other = &page->spots.items[index];
        if (other->row == candidate->row && other->target.kind == TARGET_OUTPUT &&
            is_linked(page, other))
            return false;
    }
    return true;
}

static bool is_above(const canvas *page, const spot *candidate, const spot *from) {
    return candidate->row < from->row && is_landing(page, candidate);
}

static bool is_below(const canvas *page, const spot *candidate, const spot *from) {
    return candidate->row > from->row && is_landing(page, candidate);
}

static bool is_left(const canvas *page, const spot *candidate, const spot *from) {
    return is_on_row(page, candidate, from) && candidate->column < from->column;
}

static bool is_right(const canvas *page, const spot *candidate, const spot *from) {
    return is_on_row(page, candidate, from) && candidate->column > from->column;
}

/* Moves the cursor to the spot nearest to `from` that passes the test, if any does. */
static bool go_to_nearest(pager *place, const canvas *page, spot from, spot_test *passes) {
    uint64_t least = UINT64_MAX;
    EACH(index, page->spots) {
        const spot *candidate = &page->spots.items[index];
        uint64_t distance = (uint64_t)gap(candidate->row, from.row) * GREATER(page->width / 3, 30) +
                            gap(candidate->column, from.column);
        if (distance < least && passes(page, candidate, &from)) {
            least = distance;
            place->cursor = *candidate;
        }
    }
    return least != UINT64_MAX;
}

static bool shows_cursor(pager *place, const canvas *page) {
    return place->cursor.target.kind != TARGET_NONE &&
           canvas_line_of(page, place->cursor.row) != CANVAS_UNBOUNDED &&
           go_to_nearest(place, page, place->cursor, is_same);
}

static void scroll_to_columns(pager *place, uint32_t room, uint32_t column, uint32_t width) {
    uint32_t margin = LESSER(room / 8, 10);
    if (column + width <= room && !place->left)
        return;
    if (column < place->left + margin)
        place->left = excess(column, margin);
    else if (column + width + margin > place->left + room)
        place->left = column + width + margin - room;
}

/* How many cells from `at` on match `sought`; 0 if they do not. */
static uint32_t match_at(const cell_line *line, uint32_t at, const char *sought) {
    uint32_t end = at;
    while (*sought) {
        uint32_t code = glyph_read(&sought), shown = end < line->count ? line->items[end].code : 0;
        if (code < 0x80 && shown < 0x80 ? tolower((int)code) != tolower((int)shown) : code != shown)
            return 0;
        end += glyph_width(code);
    }
    return end - at;
}

canvas pager_draw(pager *place, const page_source *source, const char *sought) {
    canvas page = draw_window(place, source);
    bool has_cursor = shows_cursor(place, &page);
    for (uint32_t line = 0; *sought && line < page.lines.count; line++)
        EACH(at, page.lines.items[line])
            canvas_restyle(&page, line, at, match_at(&page.lines.items[line], at, sought),
                           STYLE_FOUND);
    if (has_cursor)
        canvas_restyle(&page, canvas_line_of(&page, place->cursor.row), place->cursor.column,
                       place->cursor.width, STYLE_CURSOR);
    return page;
}

static void go_to_row(pager *place, const page_source *source, uint32_t row, uint32_t column) {
    canvas page = draw_window(place, source);
    go_to_nearest(place, &page, (spot){.row = row, .column = column}, is_anywhere);
    canvas_free(&page);
}

static void step_line(pager *place, const page_source *source, const canvas *page, bool is_down) {
    spot_test *onward = is_down ? is_below : is_above;
    spot from = place->cursor;
    if (!shows_cursor(place, page)) {
        from = (spot){.row = is_down ? place->top : place->top + source->height,
                      .column = place->left};
        if (from.row <= page->pinned && go_to_nearest(place, page, from, is_anywhere))
            return;
    } else if (go_to_nearest(place, page, place->cursor, onward)) {
        return;
    }
    /* It scrolls on to the next spot if that is near, and else by one line. */
    uint32_t top = place->top, reach = LESSER(NEAR_LINES, GREATER(source->height / 2, 1));
    for (uint32_t lines = 1; lines <= reach; lines++) {
        place->top = is_down ? top + lines : excess(top, lines);
        canvas next = draw_window(place, source);
        bool has_landed = go_to_nearest(place, &next, from, onward);
        canvas_free(&next);
        if (has_landed)
            return;
    }
    place->top = is_down ? top + 1 : excess(top, 1);
}

static void step_column(pager *place, const canvas *page, bool is_rightward) {
    if (shows_cursor(place, page)) {
        if (go_to_nearest(place, page, place->cursor, is_rightward ? is_right : is_left)) {
            scroll_to_columns(place, page->width, place->cursor.column, place->cursor.width);
            return;
        }
    } else if (widest_line(page) <= page->width &&
               go_to_nearest(place, page, (spot){.row = place->top}, is_anywhere)) {
        return;
    }
    place->left = is_rightward ? place->left + 8 : excess(place->left, 8);
}

static void turn_page(pager *place, const page_source *source, const canvas *page, uint32_t lines,
                      bool is_down) {
    uint32_t row = shows_cursor(place, page) ? place->cursor.row : place->top;
    place->top = is_down ? place->top + lines : excess(place->top, lines);
    go_to_row(place, source, is_down ? row + lines : excess(row, lines),
              GREATER(place->cursor.column, place->left));
}

void pager_move(pager *place, const page_source *source, motion how) {
    canvas page = draw_window(place, source);
    uint32_t screenful = GREATER(excess(source->height, page.pinned + 1), 1);
    place->found_row = 0;
    if (how == MOVE_UP || how == MOVE_DOWN)
        step_line(place, source, &page, how == MOVE_DOWN);
    else if (how == MOVE_LEFT || how == MOVE_RIGHT)
        step_column(place, &page, how == MOVE_RIGHT);
    else if (how == MOVE_PAGE_UP || how == MOVE_PAGE_DOWN)
        turn_page(place, source, &page, screenful, how == MOVE_PAGE_DOWN);
    else if (how == MOVE_TOP || how == MOVE_BOTTOM)
        turn_page(place, source, &page, page.row, how == MOVE_BOTTOM);
    else if (how == SCROLL_UP || how == SCROLL_DOWN)
        place->top =
            how == SCROLL_DOWN ? place->top + WHEEL_LINES : excess(place->top, WHEEL_LINES);
    else
        place->left = how == SCROLL_RIGHT ? place->left + source->width / 2
                                          : excess(place->left, source->width / 2);
    canvas_free(&page);
}

bool pager_click(pager *place, const page_source *source, uint32_t line, uint32_t column) {
    canvas page = draw_window(place, source);
    spot clicked = {.row = canvas_row_of(&page, line), .column = place->left + column};
    bool is_hit = go_to_nearest(place, &page, clicked, is_on_row);
    EACH(index, page.spots) {
        const spot *candidate = &page.spots.items[index];
        if (candidate->row == clicked.row && clicked.column - candidate->column < candidate->width)
            place->cursor = *candidate;
    }
    canvas_free(&page);
    return is_hit;
}

/* Draws a window that has the row, scrolling it to the middle if the present one has not. */
static canvas draw_around(pager *place, const page_source *source, uint32_t row) {
    canvas page = draw_window(place, source);
    if (canvas_line_of(&page, row) != CANVAS_UNBOUNDED)
        return page;
    place->top = excess(row, (source->height + page.pinned) / 2);
    canvas_free(&page);
    return draw_window(place, source);
}

static canvas draw_following(pager *place, const page_source *source) {
    canvas page = draw_window(place, source);
    uint32_t top =
        GREATER(excess(page.newest, page.pinned), excess(page.newest_end, source->height));
    bool has_moved = page.newest && page.newest + top != place->followed;
    place->followed = page.newest ? page.newest + top : 0;
    if (!has_moved)
        return page;
    place->top = top;
    canvas_free(&page);
    return draw_window(place, source);
}

void pager_reveal(pager *place, const page_source *source) {
    canvas page = draw_following(place, source);
    spot focus = {.row = page.focus};
    if (!shows_cursor(place, &page) || !is_linked(&page, &place->cursor)) {
        place->cursor.target.kind = TARGET_NONE;
        canvas_free(&page);
        page = focus.row ? draw_around(place, source, focus.row) : draw_window(place, source);
        if (go_to_nearest(place, &page, focus, is_selected) ||
            (focus.row && go_to_nearest(place, &page, focus, is_on_row)))
            scroll_to_columns(place, source->width, place->cursor.column, place->cursor.width);
    }
    canvas_free(&page);
}

static bool find_in_line(const canvas *page, uint32_t row, const char *sought, spot *hit) {
    uint32_t line = canvas_line_of(page, row);
    for (uint32_t at = 0; line < page->lines.count && at < page->lines.items[line].count; at++) {
        *hit = (spot){
            .row = row, .column = at, .width = match_at(&page->lines.items[line], at, sought)};
        if (hit->width)
            return true;
    }
    return false;
}

/* A page may be laid out for its height, so it is searched in windows of that height. */
static bool find_row(const pager *place, const page_source *source, const char *sought,
                     bool backwards, cancel_flag cancel, spot *hit) {
    canvas page = draw_at(source, place->top);
    uint32_t rows = page.row, step = backwards ? rows - 1 : 1;
    uint32_t row = place->found_row ? place->found_row - 1 + step : place->top + page.pinned;
    bool is_found = false;
    for (uint32_t tried = 0; tried < rows && !is_found && !cancelled(cancel);
         tried++, row += step) {
        row %= rows;
        if (canvas_line_of(&page, row) == CANVAS_UNBOUNDED) {
            uint32_t top = excess(row, backwards ? source->height - 1 : page.pinned);
            canvas_free(&page);
            page = draw_at(source, top);
        }
        is_found = find_in_line(&page, row, sought, hit);
    }
    canvas_free(&page);
    return is_found;
}

bool pager_search(pager *place, const page_source *source, const char *sought, bool backwards,
                  cancel_flag cancel) {
    spot hit = {0};
    if (!find_row(place, source, sought, backwards, cancel, &hit))
        return false;
    canvas page = draw_around(place, source, hit.row);
    go_to_nearest(place, &page, hit, is_on_row);
    scroll_to_columns(place, source->width, hit.column, hit.width);
    place->found_row = hit.row + 1;
    canvas_free(&page);
    return true;
}
