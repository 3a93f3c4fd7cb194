#include "tui/screen/lesson_panel.h"

#include "tui/lessons/course.h"
#include "views/common/figures.h"
#include "views/common/glyphs.h"

enum {
    BESIDE_FROM = 130, /* columns of the terminal */
    BESIDE_WIDTH = 48,
    LEAST_VIEW_LINES = 4,
};

static void draw_passage(canvas *panel, const char *lead, cell_style style, const text *words) {
    if (!words->count)
        return;
    canvas_skip(panel, panel->row && !panel->brief);
    canvas_add(panel, STYLE_HEADING, lead);
    canvas_paragraph(panel, style, text_string(words));
}

static void draw_task(canvas *panel, const course *taking) {
    const task_state *task = &taking->task;
    text statement = {0};
    text_format(&statement, task->par.count ? "%s Par: %s." : "%s%.0s",
                text_string(&task->statement), text_string(&task->par));
    if (!panel->brief || !task->steps_played)
        draw_passage(panel, "Task: ", STYLE_STRONG, &statement);
    bool is_solved = task->standing == TASK_SOLVED;
    if (!panel->brief || is_solved ||
        (!taking->feedback.count && (task->has_begun || !task->standing)))
        draw_passage(panel, "", is_solved ? STYLE_GOOD : STYLE_PLAIN, &task->verdict);
    array_free(&statement);
}

/* In a brief panel the passages have no blank line between them, and once a task is under way the
 * text before it leaves its room to the view. */
static void draw_page(canvas *panel, const course *taking) {
    bool is_under_way = taking->task.is_open && (taking->task.has_begun || taking->feedback.count);
    if (!panel->brief || !is_under_way)
        draw_passage(panel, "", STYLE_PLAIN, &taking->body);
    if (!panel->brief || !taking->task.steps_played)
        draw_passage(panel, "Try: ", STYLE_PLAIN, &taking->action);
    draw_passage(panel, "Question: ", STYLE_STRONG, &taking->question);
    if (taking->task.is_open)
        draw_task(panel, taking);
    draw_passage(panel, "", taking->answered ? STYLE_GOOD : STYLE_ESTIMATE, &taking->feedback);
}

static uint32_t lines_needed(const canvas *frame, const course *taking, uint32_t width,
                             bool brief) {
    canvas draft = canvas_pane(frame, width, 0);
    draft.brief = brief;
    draw_page(&draft, taking);
    return draft.row;
}

void lesson_panel_lay_out(explorer *screen, const canvas *frame) {
    const course *taking = screen->shell->course;
    screen->lesson_height = 0;
    if (!taking || screen->shows_menu || screen->body_height <= LEAST_VIEW_LINES + 1)
        return;
    if (frame->width >= BESIDE_FROM) {
        screen->body_width -= BESIDE_WIDTH;
        screen->lesson_height = screen->body_height;
        return;
    }
    screen->lesson_height = LESSER(lines_needed(frame, taking, frame->width, true) + 1,
                                   screen->body_height - LEAST_VIEW_LINES);
    screen->body_height -= screen->lesson_height;
}

static void draw_title(canvas *title, const course *taking) {
    caption place = caption_format(" %u/%u ", taking->page + 1, taking->taught.pages.count);
    uint32_t room = title->width - LESSER(title->width, (uint32_t)strlen(place.string) + 2);
    canvas_add(title, STYLE_FAINT, "─ ");
    canvas_left(title, STYLE_HEADING, taking->taught.title,
                LESSER(glyphs_width(taking->taught.title, title->unicode), room));
    canvas_add(title, STYLE_PLAIN, place.string);
    canvas_repeat(title, STYLE_FAINT, "─", title->width - LESSER(title->column, title->width));
}

void lesson_panel_draw(canvas *frame, const explorer *screen) {
    const course *taking = screen->shell->course;
    if (!screen->lesson_height)
        return;
    bool is_beside = screen->body_width < frame->width;
    uint32_t row = screen->body_row + (is_beside ? 0 : screen->body_height);
    uint32_t column = is_beside ? screen->body_width + 3 : 0;
    canvas title = canvas_pane(frame, frame->width - column, 1);
    canvas panel = canvas_pane(frame, title.width, screen->lesson_height - 1);
    panel.brief = !is_beside || lines_needed(frame, taking, panel.width, false) > panel.height;
    /* If the page is too long, its start gives way to the reply to an answer. */
    uint32_t needed = lines_needed(frame, taking, panel.width, panel.brief);
    panel.top = taking->feedback.count ? needed - LESSER(needed, panel.height) : 0;
    draw_title(&title, taking);
    draw_page(&panel, taking);
    canvas_paste(frame, &title, row, column);
    canvas_paste(frame, &panel, row + 1, column);
    for (frame->row = row; is_beside && frame->row < row + screen->lesson_height; frame->row++) {
        frame->column = column - 2;
        canvas_add(frame, STYLE_FAINT, "│");
    }
    canvas_free(&title);
    canvas_free(&panel);
}
