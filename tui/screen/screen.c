#include "tui/screen/screen.h"

#include "tui/screen/actions.h"
#include "tui/screen/frame.h"
#include "tui/screen/keys.h"
#include "tui/screen/menu.h"
#include "tui/screen/prompt.h"

static void take_line(explorer *screen, prompt_kind kind, const char *line) {
    if (kind == PROMPT_COMMAND) {
        explorer_run(screen, line);
        return;
    }
    if (*line) {
        screen->sought.count = 0;
        text_add(&screen->sought, line);
        explorer_pager(screen)->found_row = 0;
    }
    if (screen->sought.count)
        act_search_on(screen, 1);
}

static void take_key(explorer *screen, const input *pressed) {
    if (pressed->key == INPUT_PASTE && prompt_state() == PROMPT_CLOSED)
        keys_press(screen, ':');
    prompt_kind kind = prompt_state();
    if (kind == PROMPT_CLOSED || pressed->key == INPUT_REDRAW) {
        keys_press(screen, pressed->key);
        return;
    }
    char *line = prompt_feed(pressed);
    if (prompt_state() == PROMPT_CLOSED && !screen->shows_text)
        screen->message.count = 0;
    if (line)
        take_line(screen, kind, line);
    free(line);
}

static void take_click(explorer *screen, const input *click) {
    EACH(index, screen->buttons) {
        spot button = screen->buttons.items[index];
        if (button.row == click->row && click->column - button.column < button.width) {
            take_key(screen, &(input){.key = (int)button.target.id});
            return;
        }
    }
    if (click->row - screen->body_row >= screen->body_height || screen->shows_text ||
        click->column >= screen->body_width || prompt_state() != PROMPT_CLOSED)
        return;
    screen->message.count = 0;
    act_click(screen, click->row - screen->body_row, click->column);
}

/* Escape and a quick key look like Alt and that key. Only the prompt has a use for Alt. */
static void take_sequence(explorer *screen, const input *pressed) {
    if (prompt_state() != PROMPT_CLOSED) {
        take_key(screen, pressed);
    } else if (pressed->bytes.count == 2 && pressed->bytes.items[0] == INPUT_ESCAPE) {
        keys_press(screen, INPUT_ESCAPE);
        keys_press(screen, (unsigned char)pressed->bytes.items[1]);
    }
}

static void take_interrupt(explorer *screen) {
    *screen->shell->cancel = 0;
    if (prompt_state() != PROMPT_CLOSED) {
        prompt_close();
    } else if (!screen->shows_text) {
        screen->message.count = 0;
        explorer_say(screen, "Nothing is running. Press q to quit.");
    }
}

static void take_input(explorer *screen) {
    input pressed = terminal_read(screen->shell->cancel);
    if (pressed.key == INPUT_CLOSED)
        screen->shell->quitting = true;
    else if (pressed.key == INPUT_CLICK)
        take_click(screen, &pressed);
    else if (pressed.key == INPUT_SEQUENCE)
        take_sequence(screen, &pressed);
    else if (pressed.key != INPUT_NOTHING)
        take_key(screen, &pressed);
    if (cancelled(screen->shell->cancel))
        take_interrupt(screen);
    array_free(&pressed.bytes);
}

static void start(void *context) {
    explorer *screen = context;
    menu_fill(screen);
    screen->running = "start-up file";
    if (screen->shell->run)
        design_source_warnings(&screen->message, exploration_source(screen->shell->run));
    commands_run_startup(screen->shell);
    explorer_settle(screen);
}

/* Keys that are waiting go first, so that a held key never runs on after its release. */
static void interact(void *context) {
    explorer *screen = context;
    while (!screen->shell->quitting) {
        if (terminal_has_input())
            frame_lay_out(screen);
        else
            frame_paint(screen);
        take_input(screen);
    }
}

static void explorer_free(explorer *screen) {
    menu_free(screen);
    array_free(&screen->view_pagers, &screen->message, &screen->sought, &screen->sentence);
    array_free(&screen->buttons);
}

/* After a view has run out of memory a reply covers it, so that the work can still be saved. */
static bool recover(explorer *screen) {
    screen->running = NULL;
    screen->shows_text = true;
    screen->message.count = 0;
    explorer_say(screen, "out of memory; 'save FILE' keeps the exploration");
    return memory_guard(interact, screen);
}

bool screen_run(session *live, failure *error) {
    if (!terminal_open(error))
        return false;
    explorer screen = {.shell = live};
    session_hooks earlier = live->hooks;
    live->hooks = explorer_hooks(&screen);
    prompt_start(live);
    bool has_memory =
        (memory_guard(start, &screen) && memory_guard(interact, &screen)) || recover(&screen);
    prompt_stop();
    terminal_close();
    live->hooks = earlier;
    explorer_free(&screen);
    return has_memory || fail(error, FAILURE_INPUT, "out of memory; try a lower node-limit");
}
