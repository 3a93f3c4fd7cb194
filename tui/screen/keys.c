#include "tui/screen/keys.h"

#include "tui/screen/actions.h"
#include "tui/screen/prompt.h"
#include "views/common/figures.h"
#include "views/view.h"

typedef struct {
    int key, other_key;
    key_action *action;
    int how;
    bool keeps_text;   /* it acts on a long reply, and does not close it */
    const char *label; /* for the help; NULL if the row above speaks for it */
    const char *summary;
} binding;

static const binding bindings[] = {
    {'r', 0, act_run_extent, 0, false, "r", "run to the end of the round"},
    {'p', 0, act_run_extent, 1, false, "p", "run to the end of the phase"},
    {'e', 0, act_evaluate, 0, false, "e", "put values on the inputs"},
    {'x', 0, act_mark, 0, false, "x", "mark or unmark the selected dot for +; so does a click"},
    {'*', 0, act_choose_adder, 0, false, "*", "choose the kind of adder to put on the marked dots"},
    {INPUT_TAB, 0, act_turn_view, 1, false, "Tab 0-9 d P E",
     "show the next view, or one by its key"},
    {INPUT_BACK_TAB, 0, act_turn_view, -1, false, NULL, NULL},
    {INPUT_DOWN, 'j', act_move, MOVE_DOWN, true, "arrows hjkl",
     "select, or scroll; so do the mouse and its wheel"},
    {INPUT_UP, 'k', act_move, MOVE_UP, true, NULL, NULL},
    {INPUT_LEFT, 'h', act_move, MOVE_LEFT, true, NULL, NULL},
    {INPUT_RIGHT, 'l', act_move, MOVE_RIGHT, true, NULL, NULL},
    {INPUT_WHEEL_UP, 0, act_move, SCROLL_UP, true, NULL, NULL},
    {INPUT_WHEEL_DOWN, 0, act_move, SCROLL_DOWN, true, NULL, NULL},
    {INPUT_PAGE_DOWN, ' ', act_move, MOVE_PAGE_DOWN, true, "PgDn PgUp",
     "scroll by a page; so do Space and -"},
    {INPUT_PAGE_UP, '-', act_move, MOVE_PAGE_UP, true, NULL, NULL},
    {INPUT_HOME, 'g', act_move, MOVE_TOP, true, "Home End",
     "go to the top or the bottom; so do g and G"},
    {INPUT_END, 'G', act_move, MOVE_BOTTOM, true, NULL, NULL},
    {'H', 0, act_move, SCROLL_LEFT, true, "H L", "scroll sideways by half a screen"},
    {'L', 0, act_move, SCROLL_RIGHT, true, NULL, NULL},
    {INPUT_ENTER, 0, act_open, 0, true, "Enter",
     "open the selected class, bit or part, or go to the iteration"},
    {INPUT_ESCAPE, INPUT_BACKSPACE, act_return, 0, true, "Esc", "return, or clear the selection"},
    {'/', 0, act_prompt, PROMPT_SEARCH, true, "/ n N",
     "search what is shown; find the next, or the one before"},
    {'n', 0, act_search_on, 1, true, NULL, NULL},
    {'N', 0, act_search_on, -1, true, NULL, NULL},
    {'o', 0, act_sort, 0, false, "o", "sort the classes in another order"},
    {'f', 0, act_filter, 0, false, "f", "filter the classes, or list them all again"},
    {'m', 0, act_menu, 0, false, "m", "show the menu of samples and lessons"},
    {'>', 0, act_turn_page, 1, false, "> <", "turn a lesson's page on, or back"},
    {'<', 0, act_turn_page, -1, false, NULL, NULL},
    {'=', 0, act_answer, 0, false, "=", "answer a lesson's question"},
    {'i', 0, act_coach, 0, false, "i", "give a hint for a lesson's task or question"},
    {'S', 0, act_coach, 1, false, "S", "play the next step of a task's solution"},
    {':', 0, act_prompt, PROMPT_COMMAND, true, ":",
     "type a command; Tab completes, Ctrl-R searches the history"},
    {INPUT_REDRAW, 0, act_redraw, 0, true, "Ctrl-L", "draw the screen again"},
};

const command *keys_command(int key) {
    for (uint32_t index = 0; key && index < command_count(); index++)
        if (command_at(index)->key == key)
            return command_at(index);
    return NULL;
}

static const binding *binding_of_key(int key) {
    for (uint32_t index = 0; key && index < COUNT_OF(bindings); index++)
        if (bindings[index].key == key || bindings[index].other_key == key)
            return &bindings[index];
    return NULL;
}

static void apply_match(explorer *screen, uint32_t number) {
    const session *shell = screen->shell;
    text line = {0};
    text_format(&line, "apply %s match %u",
                rulebook_name(exploration_rules(shell->run), shell->views.matches_of), number);
    explorer_run(screen, text_string(&line));
    array_free(&line);
}

/* A command that needs a rule takes the selected one; any other argument is asked for. */
static void press_command(explorer *screen, const command *chosen) {
    const session *shell = screen->shell;
    bool has_rule = shell->run && shell->views.shown == &rules_view &&
                    shell->views.selected_rule < exploration_rules(shell->run)->count;
    uint32_t match = explorer_body(screen) == BODY_MATCHES ? shell->views.selected_match : NO_ID;
    if (chosen->key == 'a' && match != NO_ID)
        apply_match(screen, match);
    else if (chosen->takes == TAKES_RULE && has_rule)
        explorer_call(screen, chosen->name,
                      exploration_rules(shell->run)->items[shell->views.selected_rule]->name);
    else if (chosen->least)
        prompt_open(PROMPT_COMMAND, caption_format("%s ", chosen->name).string);
    else
        explorer_call(screen, chosen->name, NULL);
}

void keys_press(explorer *screen, int key) {
    if (screen->shows_text && key == 'q')
        key = INPUT_ESCAPE;
    const binding *bound = binding_of_key(key);
    const command *chosen = keys_command(key);
    uint32_t view_index = 0;
    while (view_index < view_count() && view_key(view_index) != key)
        view_index++;
    bool is_view = view_index < view_count();
    if (!screen->shows_text || (bound ? !bound->keeps_text : chosen || is_view)) {
        screen->shows_text = screen->is_error = false;
        screen->message.count = 0;
    }
    if (chosen)
        press_command(screen, chosen);
    else if (bound)
        bound->action(screen, bound->how);
    else if (is_view)
        explorer_call(screen, "view", view_at(view_index)->name);
    else if (!screen->shows_text)
        explorer_say(screen, "That key does nothing: ? lists the keys, and : takes a command.");
}

void keys_describe(text *out) {
    text_add(out, "Keys\n");
    for (uint32_t index = 0; index < command_count(); index++)
        if (command_at(index)->key)
            text_format(out, "  %-13c %s: %s\n", command_at(index)->key, command_at(index)->name,
                        command_at(index)->summary);
    for (uint32_t index = 0; index < COUNT_OF(bindings); index++)
        if (bindings[index].label)
            text_format(out, "  %-13s %s\n", bindings[index].label, bindings[index].summary);
    text_add(out, "\nViews\n");
    for (uint32_t index = 0; index < view_count(); index++)
        text_format(out, "  %c %-10s %s\n", view_key(index), view_at(index)->name,
                    view_at(index)->summary);
    text_add(out, "\n");
}
