#include "tui/screen/frame.h"

#include "tui/screen/keybar.h"
#include "tui/screen/lesson_panel.h"
#include "tui/screen/prompt.h"
#include "views/common/figures.h"
#include "views/common/glyphs.h"

#include <ctype.h>

/* On a low terminal the lesser parts give way, so that the body and the prompt stay. */
typedef struct {
    uint32_t status, tabs, sentence, keys; /* lines of each */
} layout;

static layout layout_for(const explorer *screen, const canvas *frame) {
    bool has_design = screen->shell->run && !screen->shows_menu;
    layout lines = {
        .status = frame->height >= 3,
        .tabs = has_design && frame->height >= 10,
        .keys = frame->height >= 6,
    };
    if (has_design && frame->height >= 12)
        lines.sentence = frame->height >= 20 && frame->width < 170 ? 2 : 1;
    return lines;
}

void frame_lay_out(explorer *screen) {
    canvas frame = terminal_canvas();
    layout lines = layout_for(screen, &frame);
    screen->body_row = lines.status + lines.tabs;
    screen->body_width = frame.width;
    screen->body_height = frame.height - screen->body_row - lines.sentence - lines.keys - 1;
    lesson_panel_lay_out(screen, &frame);
}

/* Breaks long lines between words, and keeps the indentation of each. */
void frame_draw_message(canvas *page, const explorer *screen) {
    char *lines = duplicate_string(text_string(&screen->message));
    for (char *rest = lines, *line; (line = strsep(&rest, "\n")) && (rest || *line);) {
        size_t indent = strspn(line, " ");
        canvas_tab(page, (uint32_t)LESSER(indent, page->width * 3 / 4));
        canvas_paragraph(page, screen->is_error && !screen->shows_text ? STYLE_BAD : STYLE_PLAIN,
                         line + indent);
    }
    free(lines);
}

static canvas message_pane(const explorer *screen, const canvas *frame, uint32_t height) {
    canvas pane = canvas_pane(frame, frame->width, height);
    frame_draw_message(&pane, screen);
    return pane;
}

bool frame_has_room_for_message(const explorer *screen) {
    canvas frame = terminal_canvas(), pane = message_pane(screen, &frame, 0);
    return pane.row <= GREATER(layout_for(screen, &frame).sentence, 1);
}

static void place(canvas *frame, canvas *pane, uint32_t row) {
    canvas_paste(frame, pane, row, 0);
    canvas_free(pane);
}

static void draw_status(canvas *frame, explorer *screen) {
    canvas line = canvas_pane(frame, frame->width, 1);
    if (screen->shell->run && !screen->shows_menu)
        view_draw_status(&line, screen->shell->run, &screen->shell->views);
    else
        canvas_left(&line, STYLE_BAR, "optimult: fast multipliers by e-graph rewriting",
                    line.width);
    place(frame, &line, 0);
}

/* The line has no room to spare for a list of one part; nor, if it is narrow, for the graph. */
static bool has_tab(const explorer *screen, const view *shown, uint32_t width) {
    enum { ROOMY_WIDTH = 120 };
    if (shown == &parts_view)
        return screen->shell->run && exploration_is_apart(screen->shell->run);
    return shown != &egraph_view || width >= ROOMY_WIDTH;
}

/* Of the numbered tabs only the first `named` have their names, beside the one that is shown. */
static uint32_t draw_tab_line(canvas *line, const explorer *screen, const char *gap,
                              uint32_t named) {
    line->column = 0;
    for (uint32_t index = 0; index < view_count(); index++) {
        bool is_shown = index == explorer_view_index(screen), is_letter = isalpha(view_key(index));
        if (!is_shown && !has_tab(screen, view_at(index), line->width))
            continue;
        canvas_format(line, STYLE_PLAIN, index ? " %s" : "%.0s", gap);
        uint32_t from = line->column;
        canvas_format(line, is_shown ? STYLE_KEY : STYLE_HEADING, "%c", view_key(index));
        if (is_shown || is_letter || index < named)
            canvas_format(line, is_shown ? STYLE_KEY : STYLE_PLAIN, "%s%s",
                          is_letter && !*gap ? ":" : gap, view_at(index)->name);
        canvas_spot(line, from, (view_target){TARGET_CHOICE, .id = (uint32_t)view_key(index)},
                    NO_ID);
    }
    return line->column;
}

static void draw_tabs(canvas *frame, const explorer *screen) {
    canvas draft = canvas_pane(frame, frame->width, 0), line = canvas_pane(frame, frame->width, 1);
    uint32_t named = view_count();
    const char *gap = draw_tab_line(&draft, screen, " ", named) <= frame->width ? " " : "";
    while (named && draw_tab_line(&draft, screen, gap, named) > frame->width)
        named--;
    draw_tab_line(&line, screen, gap, named);
    place(frame, &line, 1);
}

/* Covers the foot of the body with the words that Tab could complete. */
static void draw_offers(canvas *frame, const explorer *screen) {
    const string_list *offers = prompt_offers();
    uint32_t pitch = 1;
    EACH(index, *offers)
        pitch = GREATER(pitch, glyphs_width(offers->items[index], frame->unicode) + 2);
    uint32_t across = GREATER(frame->width / pitch, 1),
             end = screen->body_row + screen->body_height;
    uint32_t needed = (offers->count + across - 1) / across;
    if (!offers->count || screen->body_height < 2)
        return;
    uint32_t lines = LESSER(needed, screen->body_height - 1);
    canvas box = canvas_pane(frame, frame->width, lines + 1);
    canvas_left(&box, STYLE_BAR,
                caption_format("%s%s", figure_of(offers->count, "choice").string,
                               lines < needed ? "; type more to see the rest" : "")
                    .string,
                box.width);
    for (uint32_t line = 0; line < lines; line++) {
        canvas_newline(&box);
        for (uint32_t index = line * across; index < LESSER((line + 1) * across, offers->count);
             index++)
            canvas_left(&box, STYLE_PLAIN, offers->items[index], pitch);
        canvas_left(&box, STYLE_PLAIN, "", box.width - LESSER(box.column, box.width));
    }
    place(frame, &box, end - lines - 1);
}

/* Tells a newcomer what to do at the end of the run. */
static const char *advice(const explorer *screen) {
    const exploration *run = screen->shell->run;
    if (explorer_body(screen) != BODY_VIEW || screen->shell->course || exploration_is_plain(run) ||
        exploration_next_action(run) != NEXT_DONE)
        return "";
    return "Type :write FILE.v to check the circuit and write it as Verilog.";
}

static void draw_sentence(canvas *frame, const explorer *screen, layout lines) {
    uint32_t height = lines.sentence;
    canvas pane = message_pane(screen, frame, height);
    if (pane.row < 2 || screen->shows_text) {
        canvas_free(&pane);
        pane = canvas_pane(frame, frame->width, height);
        canvas_paragraph(&pane, STYLE_STRONG, text_string(&screen->sentence));
        if (!exploration_present(screen->shell->run) && !screen->shell->course) {
            if (pane.row >= height) {
                pane.row = 0;
                pane.column = screen->sentence.count + 1;
            }
            canvas_add(&pane, STYLE_GOOD, "Press s to run the rules once, or c to run to the end.");
        }
    }
    if (pane.row > height) {
        pane.row = height - 1;
        pane.column = pane.width - 1;
        canvas_add(&pane, STYLE_FAINT, "…");
    }
    place(frame, &pane, frame->height - 1 - lines.keys - height);
}

/* How far the body is scrolled, if it does not all fit. */
static caption position_in(const canvas *body) {
    if (body->row <= body->height)
        return (caption){""};
    bool has_more = body->top + body->height < body->row;
    return caption_format(" %s%s %u%%", body->top ? "↑" : "", has_more ? "↓" : "",
                          (uint32_t)((uint64_t)(body->top + body->height) * 100 / body->row));
}

static void draw_last_line(canvas *line, const explorer *screen, const canvas *body) {
    canvas message = message_pane(screen, line, 1);
    caption position = position_in(body);
    uint32_t room = line->width - LESSER(glyphs_width(position.string, true), line->width);
    if (screen->running) {
        canvas_format(line, STYLE_ESTIMATE, "%s … ", screen->running);
        canvas_add(line, STYLE_PLAIN, "Ctrl-C stops");
    } else if (message.row == 1 && !screen->shows_text) {
        canvas_paste(line, &message, 0, 0);
    } else {
        bool advises = !body->note.count;
        canvas_left(line, advises ? STYLE_GOOD : STYLE_PLAIN,
                    advises ? advice(screen) : text_string(&body->note), room);
        canvas_add(line, STYLE_FAINT, position.string);
    }
    canvas_free(&message);
}

void frame_paint(explorer *screen) {
    canvas frame = terminal_canvas();
    layout lines = layout_for(screen, &frame);
    frame_lay_out(screen);
    page_source page = explorer_page(screen);
    canvas body = pager_draw(explorer_pager(screen), &page, text_string(&screen->sought));
    if (screen->body_height)
        canvas_paste(&frame, &body, screen->body_row, 0);
    frame.spots.count = 0;
    if (lines.status)
        draw_status(&frame, screen);
    if (lines.tabs)
        draw_tabs(&frame, screen);
    if (lines.sentence)
        draw_sentence(&frame, screen, lines);
    lesson_panel_draw(&frame, screen);
    draw_offers(&frame, screen);
    canvas bar = canvas_pane(&frame, frame.width, lines.keys),
           last = canvas_pane(&frame, frame.width, 1);
    keybar_draw(&bar, screen);
    place(&frame, &bar, frame.height - 2);
    uint32_t cursor = CANVAS_UNBOUNDED;
    if (prompt_state() == PROMPT_CLOSED)
        draw_last_line(&last, screen, &body);
    else
        cursor = prompt_draw(&last);
    place(&frame, &last, frame.height - 1);
    terminal_paint(&frame, cursor);
    screen->buttons.count = 0;
    array_append(&screen->buttons, frame.spots);
    canvas_free(&body);
    canvas_free(&frame);
}
