#include "views/rewrites/lines.h"

#include "views/common/glyphs.h"

enum { FEW_REWRITES = 24, MOST_LINES = 6, SCREENS = 3 };

uint32_t lines_for_each(const canvas *page, uint32_t count) {
    if (page->brief || count > FEW_REWRITES)
        return 1;
    return count > SCREENS ? MOST_LINES / 2 : MOST_LINES;
}

uint32_t room_for_rewrite(const canvas *page, uint32_t from, uint32_t lines) {
    return lines * (page->width - LESSER(page->width, from + (lines > 1 ? 8 : 3)));
}

void draw_rewrite(canvas *page, const char *before, const char *after, bool may_wrap) {
    uint32_t from = page->column;
    uint32_t width = glyphs_width(before, page->unicode) + 3 + glyphs_width(after, page->unicode);
    if (may_wrap && from + width > page->width && from + 16 < page->width) {
        canvas_paragraph(page, STYLE_PLAIN, before);
        canvas_tab(page, from - 2);
        canvas_add(page, STYLE_ACCENT, "→ ");
        canvas_paragraph(page, STYLE_STRONG, after);
        return;
    }
    canvas_add(page, STYLE_PLAIN, before);
    canvas_add(page, STYLE_ACCENT, " → ");
    canvas_add(page, STYLE_STRONG, after);
    canvas_newline(page);
}
