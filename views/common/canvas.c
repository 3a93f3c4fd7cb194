#include "views/common/canvas.h"

#include "views/common/glyphs.h"

enum { PROSE_WIDTH = 110 };

void canvas_free(canvas *page) {
    EACH(line, page->lines)
        array_free(&page->lines.items[line]);
    array_free(&page->lines, &page->spots, &page->note);
}

uint32_t canvas_line_of(const canvas *page, uint32_t row) {
    if (row < page->pinned)
        return row;
    if (row - page->pinned < page->top || row - page->top >= page->height)
        return CANVAS_UNBOUNDED;
    return row - page->top;
}

uint32_t canvas_row_of(const canvas *page, uint32_t line) {
    return line < page->pinned ? line : line + page->top;
}

bool canvas_visible(const canvas *page) {
    return canvas_line_of(page, page->row) != CANVAS_UNBOUNDED;
}

static void put_cell(canvas *page, cell content) {
    uint32_t index = canvas_line_of(page, page->row), column = page->column++;
    if (index == CANVAS_UNBOUNDED)
        return;
    if (index >= page->lines.count)
        array_resize(&page->lines, index + 1);
    cell_line *line = &page->lines.items[index];
    while (line->count <= column)
        array_push(line, (cell){' ', STYLE_PLAIN});
    line->items[column] = content;
}

static uint32_t read_glyph(const canvas *page, const char **cursor) {
    uint32_t code = glyph_read(cursor);
    return page->unicode ? code : glyph_ascii(code);
}

static void put_glyph(canvas *page, cell_style style, uint32_t code) {
    put_cell(page, (cell){code, style});
    if (glyph_width(code) == 2)
        put_cell(page, (cell){0, style});
}

void canvas_add(canvas *page, cell_style style, const char *string) {
    while (*string)
        put_glyph(page, style, read_glyph(page, &string));
}

void canvas_format(canvas *page, cell_style style, const char *format, ...) {
    text formatted = {0};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&formatted, format, arguments);
    va_end(arguments);
    canvas_add(page, style, text_string(&formatted));
    array_free(&formatted);
}

void canvas_repeat(canvas *page, cell_style style, const char *glyph, uint32_t count) {
    uint32_t code = read_glyph(page, &glyph);
    for (uint32_t index = 0; index < count; index++)
        put_glyph(page, style, code);
}

void canvas_left(canvas *page, cell_style style, const char *string, uint32_t room) {
    uint32_t end = page->column + room;
    if (glyphs_width(string, page->unicode) <= room) {
        canvas_add(page, style, string);
    } else if (room) {
        uint32_t code = read_glyph(page, &string);
        for (; page->column + glyph_width(code) < end; code = read_glyph(page, &string))
            put_glyph(page, style, code);
        canvas_add(page, style, "…");
    }
    canvas_repeat(page, style, " ", end - page->column);
}

void canvas_right(canvas *page, cell_style style, const char *string, uint32_t room) {
    uint32_t width = LESSER(glyphs_width(string, page->unicode), room);
    canvas_repeat(page, style, " ", room - width);
    canvas_left(page, style, string, width);
}

void canvas_tab(canvas *page, uint32_t column) {
    page->column = GREATER(page->column, column);
}

void canvas_newline(canvas *page) {
    canvas_skip(page, 1);
}

/* Where the line that starts at `string` ends: at a newline, or at the last space that fits. */
static const char *line_end(const canvas *page, const char *string, uint32_t room) {
    const char *cursor = string, *space = NULL;
    for (uint32_t width = 0; *cursor && *cursor != '\n';) {
        const char *start = cursor;
        if (*start == ' ' && start > string)
            space = start;
        width += glyph_width(read_glyph(page, &cursor));
        if (width > room && start > string)
            return space ? space : start;
    }
    return cursor;
}

static void end_prose(canvas *page) {
    uint32_t line = canvas_line_of(page, page->row);
    if (line < page->lines.count)
        page->lines.items[line].is_prose = true;
    canvas_newline(page);
}

void canvas_paragraph(canvas *page, cell_style style, const char *string) {
    uint32_t indent = page->column;
    uint32_t room = page->width > indent ? page->width - indent : 1;
    do {
        const char *end = line_end(page, string, room);
        canvas_tab(page, indent);
        while (string < end)
            put_glyph(page, style, read_glyph(page, &string));
        end_prose(page);
        string += *string == '\n' ? 1 : strspn(string, " ");
    } while (*string);
}

void canvas_heading(canvas *page, const char *title, const char *remark) {
    canvas_add(page, STYLE_HEADING, title);
    canvas_format(page, STYLE_PLAIN, "  %s", remark);
    end_prose(page);
}

void canvas_explain(canvas *page, const char *string) {
    uint32_t width = page->width;
    page->width = LESSER(width, PROSE_WIDTH);
    if (!page->brief)
        canvas_paragraph(page, STYLE_FAINT, string);
    page->width = width;
}

void canvas_pin(canvas *page, uint32_t count) {
    if (count * 2 <= page->height)
        page->pinned = count;
}

void canvas_spot(canvas *page, uint32_t from, view_target target, class_id owner) {
    if (canvas_visible(page))
        array_push(&page->spots, (spot){page->row, from, page->column - from, target, owner});
}

void canvas_restyle(canvas *page, uint32_t line, uint32_t from, uint32_t count, cell_style style) {
    if (line >= page->lines.count)
        return;
    cell_line *cells = &page->lines.items[line];
    for (uint32_t at = from; at < cells->count && at - from < count; at++)
        cells->items[at].style = style;
}

void canvas_skip(canvas *page, uint32_t count) {
    page->row += count;
    page->column = 0;
}

line_range canvas_list(canvas *page, uint32_t count) {
    uint64_t start = (uint64_t)page->pinned + page->top, end = (uint64_t)page->top + page->height;
    line_range shown = {
        .first = (uint32_t)LESSER(start > page->row ? start - page->row : 0, count),
        .end = (uint32_t)LESSER(end > page->row ? end - page->row : 0, count),
    };
    shown.end = GREATER(shown.first, shown.end);
    canvas_skip(page, shown.first);
    return shown;
}

canvas canvas_pane(const canvas *page, uint32_t width, uint32_t height) {
    return (canvas){.width = width, .height = height, .unicode = page->unicode};
}

/* An ellipsis stands where the line goes on, and a space for half of a wide character. */
static void paste_line(canvas *page, const cell_line *line, uint32_t from, uint32_t width) {
    uint32_t end = LESSER(line->count, from + width), used = line->count;
    while (used > end && line->items[used - 1].code == ' ')
        used--;
    bool is_cut = used > end && end > from;
    end -= is_cut;
    for (uint32_t at = from; at < end; at++) {
        cell content = line->items[at];
        if (content.code ? at + glyph_width(content.code) > end : at == from)
            content.code = ' ';
        put_cell(page, content);
    }
    if (is_cut)
        canvas_add(page, line->items[end].style == STYLE_BAR ? STYLE_BAR : STYLE_FAINT, "…");
}

void canvas_paste(canvas *page, const canvas *pane, uint32_t row, uint32_t column) {
    EACH(index, pane->lines) {
        page->row = row + index;
        page->column = column;
        const cell_line *line = &pane->lines.items[index];
        paste_line(page, line, line->is_prose && line->count <= pane->width ? 0 : pane->left,
                   pane->width);
    }
    EACH(index, pane->spots) {
        spot place = pane->spots.items[index];
        if (place.column < pane->left || place.column - pane->left >= pane->width)
            continue;
        uint32_t from = place.column - pane->left;
        page->row = row + canvas_line_of(pane, place.row);
        page->column = column + LESSER(from + place.width, pane->width);
        canvas_spot(page, column + from, place.target, place.owner);
    }
}

void canvas_print(text *out, const canvas *page) {
    EACH(index, page->lines) {
        const cell_line *line = &page->lines.items[index];
        uint32_t count = line->count;
        while (count && line->items[count - 1].code == ' ')
            count--;
        for (uint32_t at = 0; at < count; at++)
            if (line->items[at].code)
                glyph_print(out, line->items[at].code);
        text_add(out, "\n");
    }
}
