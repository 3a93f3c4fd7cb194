#include "tui/screen/keybar.h"

#include "tui/lessons/course.h"
#include "tui/screen/keys.h"
#include "tui/screen/prompt.h"
#include "views/array/placing.h"
#include "views/common/figures.h"
#include "views/view.h"

/* A word of the key bar. A command's key has the command's name. The lower ranks stay longest. */
typedef struct {
    int key;
    const char *meaning;
    uint32_t rank;
} hint;

typedef ARRAY(hint) hint_list;

enum { LAST_RANK = 8 };

static void add_hint(hint_list *hints, int key, const char *meaning, uint32_t rank) {
    const command *named = keys_command(key);
    if (meaning || named)
        array_push(hints, (hint){key, meaning ? meaning : named->name, rank});
}

static void add_lesson_hints(hint_list *hints, const course *taking) {
    bool is_last = taking->page + 1 == taking->taught.pages.count;
    add_hint(hints, '=', taking->question.count && !taking->answered ? "answer" : NULL, 0);
    bool is_open = taking->task.is_open ? taking->task.standing != TASK_SOLVED : !taking->answered;
    add_hint(hints, 'i', is_open && course_passage(taking, PASSAGE_HINT)->count ? "hint" : NULL, 0);
    uint32_t played = taking->task.steps_played,
             steps = course_passage(taking, PASSAGE_SOLVE)->count;
    if (steps)
        add_hint(hints, 'S', !played ? "solution" : played < steps ? "next step" : "my attempt", 0);
    add_hint(hints, '>', is_last ? "end lesson" : "next page", 0);
    add_hint(hints, '<', taking->page ? "previous" : NULL, taking->task.is_open ? 2 : 1);
}

static void add_view_hints(hint_list *hints, const explorer *screen) {
    const view *shown = screen->shell->views.shown;
    if (screen->shell->course)
        add_lesson_hints(hints, screen->shell->course);
    /* A task is the student's own work, so the keys for that come before the optimiser's. */
    bool has_task = screen->shell->course && screen->shell->course->task.is_open;
    add_hint(hints, 's', NULL, has_task ? 3 : 0);
    add_hint(hints, 'u', NULL, 1);
    add_hint(hints, 'c', NULL, has_task ? 3 : 1);
    if (screen->shell->outer.run)
        add_hint(hints, 'B', NULL, 0);
    add_hint(hints, 'r', "round", 7);
    add_hint(hints, 'p', "phase", 7);
    add_hint(hints, INPUT_TAB, "view", 3);
    add_hint(hints, INPUT_DOWN, "select", shown == &overview_view ? 3 : 5);
    failure unused;
    if (shown == &array_view &&
        arrays_take_adders(screen->shell->run, &screen->shell->views, &unused)) {
        add_hint(hints, 'x', "mark", 1);
        add_hint(hints, '+', NULL, 1);
        if (exploration_now(screen->shell->run)->pins.count)
            add_hint(hints, 'U', NULL, 2);
    }
    if (explorer_body(screen) == BODY_MATCHES) {
        add_hint(hints, 'a', "apply this one", 0);
        add_hint(hints, INPUT_ESCAPE, "return", 1);
    } else if (shown == &rules_view) {
        add_hint(hints, 'w', NULL, 2);
        add_hint(hints, 't', NULL, 2);
        add_hint(hints, 'a', NULL, 2);
    } else {
        add_hint(hints, INPUT_ENTER,
                 shown == &history_view ? "go to"
                 : shown == &parts_view ? "step into"
                                        : "open",
                 shown == &overview_view ? 5 : 2);
    }
    if (explorer_body(screen) == BODY_CLASS) {
        add_hint(hints, INPUT_ESCAPE, "return", 1);
    } else if (shown == &classes_view) {
        add_hint(hints, 'o', "sort", 2);
        add_hint(hints, 'f', "filter", 2);
    }
    add_hint(hints, 'e', "eval", 6);
    add_hint(hints, '/', "search", 4);
    add_hint(hints, 'm', "menu", LAST_RANK);
}

static hint_list hints_for(const explorer *screen) {
    hint_list hints = {0};
    body_kind body = explorer_body(screen);
    if (prompt_state() != PROMPT_CLOSED) {
        add_hint(&hints, INPUT_ENTER, prompt_state() == PROMPT_SEARCH ? "search" : "run", 0);
        add_hint(&hints, INPUT_ESCAPE, "cancel", 0);
        add_hint(&hints, INPUT_TAB, prompt_state() == PROMPT_COMMAND ? "complete" : NULL, 1);
        add_hint(&hints, INPUT_UP, prompt_state() == PROMPT_COMMAND ? "history" : NULL, 2);
        return hints;
    }
    if (body == BODY_TEXT) {
        add_hint(&hints, INPUT_ESCAPE, "close", 0);
        add_hint(&hints, INPUT_DOWN, "scroll", 1);
        add_hint(&hints, '/', "search", 2);
    } else if (body == BODY_MENU) {
        add_hint(&hints, INPUT_DOWN, "select", 1);
        add_hint(&hints, INPUT_ENTER, "start", 0);
        add_hint(&hints, INPUT_ESCAPE, screen->shell->run ? "return" : NULL, 1);
    } else {
        add_view_hints(&hints, screen);
    }
    if (body != BODY_TEXT && !screen->shell->course && screen->shell->next_lesson)
        add_hint(&hints, '>', "next lesson", 0);
    add_hint(&hints, ':', "command", 2);
    if (body != BODY_TEXT) {
        add_hint(&hints, '?', NULL, 0);
        add_hint(&hints, 'q', NULL, 0);
    }
    return hints;
}

static caption key_name(int key, bool unicode) {
    if (key == INPUT_UP || key == INPUT_DOWN)
        return caption_format("%s", unicode ? "↑↓" : "Up/Dn");
    if (key == INPUT_TAB || key == INPUT_ENTER || key == INPUT_ESCAPE)
        return caption_format("%s", key == INPUT_TAB     ? "Tab"
                                    : key == INPUT_ENTER ? "Enter"
                                                         : "Esc");
    return caption_format("%c", key);
}

static void draw_hint(canvas *bar, const hint *shown) {
    canvas_add(bar, STYLE_PLAIN, bar->column ? "  " : "");
    uint32_t from = bar->column;
    canvas_add(bar, STYLE_KEY, key_name(shown->key, bar->unicode).string);
    canvas_format(bar, STYLE_PLAIN, " %s", shown->meaning);
    canvas_spot(bar, from, (view_target){TARGET_CHOICE, .id = (uint32_t)shown->key}, NO_ID);
}

/* Lowers to 0 the rank of each hint that there is room for, taking them by rank. */
static void choose_hints(const canvas *bar, hint_list *hints) {
    canvas draft = canvas_pane(bar, bar->width, 0);
    for (uint32_t rank = 0; rank <= LAST_RANK; rank++)
        EACH(index, *hints) {
            if (hints->items[index].rank != rank)
                continue;
            draw_hint(&draft, &hints->items[index]);
            if (draft.column > bar->width)
                return;
            hints->items[index].rank = 0;
        }
}

void keybar_draw(canvas *bar, const explorer *screen) {
    hint_list hints = hints_for(screen);
    choose_hints(bar, &hints);
    EACH(index, hints)
        if (!hints.items[index].rank)
            draw_hint(bar, &hints.items[index]);
    array_free(&hints);
}
