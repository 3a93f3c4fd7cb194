#include "tui/screen/explorer.h"

#include "tui/commands/command.h"
#include "tui/lessons/course.h"
#include "tui/screen/frame.h"
#include "tui/screen/keys.h"
#include "tui/screen/menu.h"
#include "tui/screen/terminal.h"
#include "views/view.h"

#include <time.h>

static const double PROGRESS_SECONDS = 0.05;

body_kind explorer_body(const explorer *screen) {
    const view_state *views = &screen->shell->views;
    if (screen->shows_text)
        return BODY_TEXT;
    if (screen->shows_menu || !screen->shell->run)
        return BODY_MENU;
    if (views->shown == &rules_view && views->matches_of != NO_ID)
        return BODY_MATCHES;
    return views->shown == &classes_view && views->opened.count ? BODY_CLASS : BODY_VIEW;
}

uint32_t explorer_view_index(const explorer *screen) {
    uint32_t index = 0;
    while (view_at(index) != screen->shell->views.shown)
        index++;
    return index;
}

static void draw_body(canvas *page, void *context) {
    explorer *screen = context;
    session *shell = screen->shell;
    if (explorer_body(screen) == BODY_TEXT)
        frame_draw_message(page, screen);
    else if (explorer_body(screen) == BODY_MENU)
        menu_draw(page, screen);
    else
        view_draw(shell->views.shown, page, shell->run, &shell->views);
}

page_source explorer_page(explorer *screen) {
    return (page_source){draw_body, screen, GREATER(screen->body_width, 1),
                         GREATER(screen->body_height, 1), terminal_canvas().unicode};
}

pager *explorer_pager(explorer *screen) {
    array_resize(&screen->view_pagers, view_count());
    pager *pagers[] = {
        [BODY_VIEW] = &screen->view_pagers.items[explorer_view_index(screen)],
        [BODY_CLASS] = &screen->class_pager,
        [BODY_MATCHES] = &screen->matches_pager,
        [BODY_MENU] = &screen->menu_pager,
        [BODY_TEXT] = &screen->text_pager,
    };
    return pagers[explorer_body(screen)];
}

void explorer_say(explorer *screen, const char *format, ...) {
    va_list values;
    va_start(values, format);
    text_format_list(&screen->message, format, values);
    va_end(values);
    text_add(&screen->message, "\n");
}

static void describe_step(explorer *screen) {
    screen->sentence.count = 0;
    if (screen->shell->run)
        view_describe_step(&screen->sentence, screen->shell->run);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Drawing gets at most a fifth of the time, however large the design. */
static void show_progress(session *shell, void *context) {
    explorer *screen = context;
    double start = seconds_now();
    if (start < screen->next_progress || cancelled(shell->cancel))
        return;
    screen->shows_menu = false;
    describe_step(screen);
    frame_paint(screen);
    double end = seconds_now();
    screen->next_progress = end + GREATER(PROGRESS_SECONDS, 4 * (end - start));
}

static void take_reply(session *shell, const reply *answer, void *context) {
    (void)shell;
    explorer *screen = context;
    if (strcmp(answer->command, "help") == 0 && json_object_get(answer->fields, "commands"))
        keys_describe(&screen->message);
    text_add(&screen->message, text_string(&answer->message));
    if (answer->error.kind != FAILURE_NONE) {
        screen->is_error = true;
        explorer_say(screen, "%s", answer->error.message);
    }
}

session_hooks explorer_hooks(explorer *screen) {
    return (session_hooks){
        .progress = show_progress, .replied = take_reply, .context = screen, .has_screen = true};
}

static void judge_task(explorer *screen) {
    session *shell = screen->shell;
    failure error;
    if (shell->course && shell->course->task.is_open && !task_judge(shell, &error))
        explorer_say(screen, "%s", error.message);
}

void explorer_settle(explorer *screen) {
    screen->running = NULL;
    *screen->shell->cancel = 0;
    judge_task(screen);
    describe_step(screen);
    frame_lay_out(screen);
    page_source page = explorer_page(screen);
    pager_reveal(explorer_pager(screen), &page);
    screen->shows_text = !frame_has_room_for_message(screen);
    screen->text_pager = (pager){0};
}

/* What a command may change, and the screen must then follow. */
typedef struct {
    uint32_t loads, opened;
    const view *shown;
} whereabouts;

static whereabouts begin_command(explorer *screen, const char *line) {
    const session *shell = screen->shell;
    screen->shows_text = screen->is_error = false;
    screen->message.count = 0;
    screen->running = line;
    frame_paint(screen);
    screen->next_progress = seconds_now() + PROGRESS_SECONDS;
    return (whereabouts){shell->loads, shell->views.opened.count, shell->views.shown};
}

static void end_command(explorer *screen, whereabouts before) {
    const session *shell = screen->shell;
    /* Keys typed ahead of Ctrl-C would only start the work again. */
    if (cancelled(shell->cancel))
        terminal_drop_input();
    if (shell->loads != before.loads)
        screen->view_pagers.count = 0;
    if (shell->views.opened.count != before.opened)
        screen->class_pager = (pager){0};
    if (!before.opened)
        screen->before_class = before.shown;
    screen->shows_menu &= screen->is_error;
    explorer_settle(screen);
}

void explorer_run(explorer *screen, const char *line) {
    whereabouts before = begin_command(screen, line);
    commands_run(screen->shell, NULL, line);
    end_command(screen, before);
}

void explorer_call(explorer *screen, const char *name, const char *argument) {
    whereabouts before = begin_command(screen, name);
    command_call(screen->shell, name, argument);
    end_command(screen, before);
}
