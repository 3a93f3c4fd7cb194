#include "tui/screen/actions.h"

#include "tui/screen/prompt.h"
#include "views/array/placing.h"
#include "views/common/figures.h"
#include "views/view.h"

static void select_at_cursor(explorer *screen) {
    session *shell = screen->shell;
    spot place = explorer_pager(screen)->cursor;
    if (shell->run && place.target.kind == TARGET_MATCH)
        view_select(&shell->views, shell->run, (view_target){TARGET_CLASS, .id = place.owner});
    if (shell->run)
        view_select(&shell->views, shell->run, place.target);
}

void act_move(explorer *screen, int how) {
    page_source page = explorer_page(screen);
    pager_move(explorer_pager(screen), &page, (motion)how);
    select_at_cursor(screen);
}

static void open_class(explorer *screen) {
    class_id owner = screen->shell->views.selected_class;
    if (owner == NO_ID)
        explorer_say(screen, "The present e-graph does not hold this bit any more, or not yet.");
    else
        explorer_call(screen, "class", caption_format("%u", owner).string);
}

void act_open(explorer *screen, int how) {
    session *shell = screen->shell;
    view_target chosen = explorer_pager(screen)->cursor.target;
    select_at_cursor(screen);
    if (screen->shows_text)
        act_return(screen, how);
    else if (chosen.kind == TARGET_NONE)
        act_move(screen, MOVE_DOWN);
    else if (chosen.kind == TARGET_CHOICE)
        explorer_call(screen, screen->menu.items[chosen.id].command,
                      screen->menu.items[chosen.id].name);
    else if (chosen.kind == TARGET_RULE)
        explorer_call(screen, "why", exploration_rules(shell->run)->items[chosen.id]->name);
    else if (chosen.kind == TARGET_PART)
        explorer_call(screen, "enter", caption_format("%u", chosen.id + 1).string);
    else if (chosen.kind == TARGET_ITERATION)
        explorer_call(screen, "goto", caption_format("%u", chosen.id).string);
    else if (chosen.kind == TARGET_OUTPUT && shell->views.shown != &circuit_view)
        explorer_call(screen, "view", circuit_view.name);
    else
        open_class(screen);
}

void act_mark(explorer *screen, int how) {
    (void)how;
    session *shell = screen->shell;
    view_target chosen = explorer_pager(screen)->cursor.target;
    failure error;
    if (!shell->run || explorer_body(screen) == BODY_MENU)
        explorer_say(screen, "Load a design first.");
    else if (!dot_toggle_mark(shell->run, &shell->views, chosen.dot, &error))
        explorer_say(screen, "%s", error.message);
}

void act_choose_adder(explorer *screen, int how) {
    (void)how;
    explorer_say(screen, "Name a kind for the marked dots; Tab lists them.");
    prompt_open(PROMPT_COMMAND, "place ");
}

static bool is_on_free_dot(explorer *screen) {
    session *shell = screen->shell;
    uint32_t serial = explorer_pager(screen)->cursor.target.dot;
    failure unused;
    if (!serial || shell->views.shown != &array_view ||
        !arrays_take_adders(shell->run, &shell->views, &unused))
        return false;
    const dot *bit = dot_with_serial(diagrams_of(shell->run, &shell->views), serial, NULL);
    return bit && (bit->taker == NO_ID || shell->views.marked.count);
}

void act_click(explorer *screen, uint32_t line, uint32_t column) {
    page_source page = explorer_page(screen);
    pager *place = explorer_pager(screen);
    spot before = place->cursor;
    if (!pager_click(place, &page, line, column))
        return;
    select_at_cursor(screen);
    bool is_again = before.target.kind != TARGET_NONE && before.row == place->cursor.row &&
                    before.column == place->cursor.column;
    if (is_on_free_dot(screen))
        act_mark(screen, 0);
    else if (is_again || explorer_body(screen) == BODY_MENU)
        act_open(screen, 0);
}

static void close_class(explorer *screen) {
    view_state *views = &screen->shell->views;
    view_select(views, screen->shell->run,
                (view_target){TARGET_CLASS, .id = array_pop(&views->opened)});
    screen->class_pager = (pager){0};
    if (!views->opened.count && screen->before_class)
        views->shown = screen->before_class;
}

static void clear_selection(explorer *screen) {
    view_deselect(&screen->shell->views);
    screen->sought.count = 0;
    EACH(index, screen->view_pagers)
        screen->view_pagers.items[index].cursor.target.kind = TARGET_NONE;
}

void act_return(explorer *screen, int how) {
    (void)how;
    body_kind body = explorer_body(screen);
    screen->message.count = 0;
    screen->shows_text = false;
    if (body == BODY_CLASS)
        close_class(screen);
    else if (body == BODY_MENU)
        screen->shows_menu = false;
    else if (body == BODY_MATCHES)
        screen->shell->views.matches_of = NO_ID;
    else if (body == BODY_VIEW)
        clear_selection(screen);
    explorer_settle(screen);
}

void act_turn_view(explorer *screen, int how) {
    uint32_t index =
        (explorer_view_index(screen) + (uint32_t)((int)view_count() + how)) % view_count();
    /* The command would build every architecture, which is too slow for passing through. */
    if (view_at(index) == &compare_view) {
        screen->shell->views.shown = &compare_view;
        explorer_settle(screen);
    } else {
        explorer_call(screen, "view", view_at(index)->name);
    }
}

void act_prompt(explorer *screen, int how) {
    (void)screen;
    prompt_open((prompt_kind)how, "");
}

void act_search_on(explorer *screen, int how) {
    page_source page = explorer_page(screen);
    const char *sought = text_string(&screen->sought);
    if (!*sought)
        prompt_open(PROMPT_SEARCH, "");
    else if (pager_search(explorer_pager(screen), &page, sought, how < 0, screen->shell->cancel))
        select_at_cursor(screen);
    else if (!screen->shows_text && !cancelled(screen->shell->cancel))
        explorer_say(screen, "'%.40s' is not in this view", sought);
}

void act_run_extent(explorer *screen, int how) {
    explorer_run(screen, how ? "run phase" : "run round");
}

void act_turn_page(explorer *screen, int how) {
    explorer_call(screen, "lesson", how < 0 ? "back" : "next");
}

void act_coach(explorer *screen, int how) {
    explorer_call(screen, "lesson", how ? "solution" : "hint");
}

void act_answer(explorer *screen, int how) {
    (void)how;
    explorer_say(screen, "Type your answer, or just press Enter to be told.");
    prompt_open(PROMPT_COMMAND, "lesson answer ");
}

void act_sort(explorer *screen, int how) {
    (void)how;
    explorer_run(screen, "view classes sort");
}

void act_filter(explorer *screen, int how) {
    (void)how;
    if (screen->shell->views.filter.count) {
        explorer_run(screen, "view classes all");
        return;
    }
    explorer_say(screen, "Give an operator, such as fa-s or &, or else new, best or found.");
    prompt_open(PROMPT_COMMAND, "view classes only ");
}

/* Offers the first input port, so that the syntax shows itself. */
void act_evaluate(explorer *screen, int how) {
    (void)how;
    text line = {0};
    const exploration *run = screen->shell->run;
    text_add(&line, "eval ");
    if (run && exploration_design(run)->input_count)
        text_format(&line, "%s=", design_port_of(exploration_design(run), false, 0)->name);
    explorer_say(screen,
                 "Give each input a value, as in eval p=13 q=11; eval alone takes them off.");
    prompt_open(PROMPT_COMMAND, text_string(&line));
    array_free(&line);
}

void act_menu(explorer *screen, int how) {
    (void)how;
    screen->shows_menu = !screen->shows_menu;
    explorer_settle(screen);
}

void act_redraw(explorer *screen, int how) {
    (void)screen;
    (void)how;
    terminal_forget();
}
