#include "tui/screen/terminal.h"

#include "tui/screen/rescue.h"

#define NCURSES_NOMACROS
#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

enum {
    ESCAPE_MILLISECONDS = 25,
    PASTE_MILLISECONDS = 1000,
    IDLE_MILLISECONDS = 1000, /* bounds the wait if a signal comes just before it */
    PASTE_BEGINS = KEY_MAX + 1000,
    PASTE_ENDS,
    NO_COLOUR = -1,
    PALETTE_COLOURS = 256,
    DIRECT_COLOURS = 1 << 24,
};

#define PASTE_ON "\033[?2004h"
#define PASTE_OFF "\033[?2004l"
#define MOUSE_OFF "\033[?1006;1000l"

/* The 256-colour shades are of middle brightness, to read on light and dark alike. */
static const struct {
    short basic, rich;
    attr_t with_colour, without;
} looks[STYLE_COUNT] = {
    [STYLE_PLAIN] = {NO_COLOUR, NO_COLOUR, A_NORMAL, A_NORMAL},
    [STYLE_FAINT] = {NO_COLOUR, 244, A_NORMAL, A_NORMAL},
    [STYLE_STRONG] = {NO_COLOUR, NO_COLOUR, A_BOLD, A_BOLD},
    [STYLE_HEADING] = {COLOR_CYAN, 32, A_BOLD, A_BOLD},
    [STYLE_GOOD] = {COLOR_GREEN, 34, A_BOLD, A_BOLD},
    [STYLE_BAD] = {COLOR_RED, 196, A_BOLD, A_BOLD},
    [STYLE_CRITICAL] = {COLOR_RED, 167, A_NORMAL, A_BOLD},
    [STYLE_ESTIMATE] = {COLOR_MAGENTA, 136, A_NORMAL, A_NORMAL},
    [STYLE_FULL_ADDER] = {COLOR_MAGENTA, 166, A_NORMAL, A_NORMAL},
    [STYLE_HALF_ADDER] = {COLOR_GREEN, 134, A_NORMAL, A_NORMAL},
    [STYLE_ACCENT] = {COLOR_CYAN, 31, A_NORMAL, A_NORMAL},
    [STYLE_FOUND] = {COLOR_GREEN, 136, A_REVERSE, A_BOLD | A_UNDERLINE},
    [STYLE_LINKED] = {COLOR_CYAN, 32, A_BOLD | A_UNDERLINE, A_BOLD | A_UNDERLINE},
    [STYLE_RELATED] = {COLOR_MAGENTA, 166, A_BOLD | A_UNDERLINE, A_UNDERLINE},
    [STYLE_CURSOR] = {NO_COLOUR, NO_COLOUR, A_REVERSE | A_BOLD, A_REVERSE | A_BOLD},
    [STYLE_BAR] = {NO_COLOUR, NO_COLOUR, A_REVERSE, A_REVERSE},
    [STYLE_KEY] = {COLOR_CYAN, 32, A_REVERSE | A_BOLD, A_REVERSE},
};

static struct {
    SCREEN *screen;
    bool has_colour, has_extras; /* extras: the mouse and bracketed paste */
    text farewell;
} device;

static const char *capability(const char *name) {
    const char *value = tigetstr(name);
    return (intptr_t)value == -1 || !value ? "" : value;
}

/* Padding, written $<5>, is for a library to turn into a delay. */
static void add_capability(text *out, const char *name) {
    for (const char *cursor = capability(name); *cursor; cursor++) {
        if (strncmp(cursor, "$<", 2) == 0 && strchr(cursor, '>'))
            cursor = strchr(cursor, '>');
        else
            text_add_bytes(out, cursor, 1);
    }
}

static void send_extra(const char *sequence) {
    if (device.has_extras && fputs(sequence, stdout) >= 0)
        fflush(stdout);
}

/* The 256-colour palette has a cube of 6 by 6 by 6 shades from 16, and then a ramp of greys. */
static int rgb_of(int shade) {
    enum { FIRST_OF_CUBE = 16, FIRST_GREY = 232 };
    static const int levels[] = {0, 95, 135, 175, 215, 255};
    if (shade >= FIRST_GREY)
        return (8 + 10 * (shade - FIRST_GREY)) * 0x010101;
    int place = shade - FIRST_OF_CUBE;
    return levels[place / 36] << 16 | levels[place / 6 % 6] << 8 | levels[place % 6];
}

/* A direct-colour terminal takes a colour's number as its red, green and blue bytes. */
static int colour_of(int style) {
    if (COLORS < PALETTE_COLOURS)
        return looks[style].basic;
    int shade = looks[style].rich;
    return COLORS >= DIRECT_COLOURS && shade != NO_COLOUR ? rgb_of(shade) : shade;
}

static void set_up_colours(void) {
    const char *refusal = getenv("NO_COLOR");
    device.has_colour =
        !(refusal && *refusal) && has_colors() && start_color() == OK && use_default_colors() == OK;
    for (int style = 1; device.has_colour && style < STYLE_COUNT; style++)
        init_extended_pair(style, colour_of(style), NO_COLOUR);
}

static void set_up_input(void) {
    cbreak();
    noecho();
    nonl();
    noqiflush();
    keypad(stdscr, TRUE);
    set_escdelay(ESCAPE_MILLISECONDS);
    typeahead(-1);
    mouseinterval(0);
    device.has_extras = mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL) != 0;
    define_key("\033[200~", PASTE_BEGINS);
    define_key("\033[201~", PASTE_ENDS);
    send_extra(PASTE_ON);
}

static void set_up_rescue(const struct termios *modes) {
    static const char *const resets[] = {"sgr0", "rmkx", "cnorm", "rmcup"};
    text_add(&device.farewell, device.has_extras ? PASTE_OFF MOUSE_OFF : "");
    for (uint32_t index = 0; index < COUNT_OF(resets); index++)
        add_capability(&device.farewell, resets[index]);
    text_add(&device.farewell, *capability("rmcup") ? "" : "\r\n");
    rescue_install(modes, text_string(&device.farewell), device.has_extras ? PASTE_OFF : "",
                   device.has_extras ? PASTE_ON : "");
}

bool terminal_open(failure *error) {
    struct termios modes;
    device.screen = tcgetattr(STDIN_FILENO, &modes) ? NULL : newterm(NULL, stdout, stdin);
    if (!device.screen || !*capability("cup")) {
        const char *name = getenv("TERM");
        if (device.screen)
            endwin();
        return fail(error, FAILURE_INPUT,
                    "the explorer cannot draw on a terminal of type '%.40s'; set TERM, as in "
                    "TERM=xterm, or run commands with -c",
                    name ? name : "");
    }
    set_up_colours();
    set_up_input();
    set_up_rescue(&modes);
    return true;
}

void terminal_close(void) {
    /* Where the picture stays, the shell's prompt comes on its last line. */
    move(LINES - 1, 0);
    clrtoeol();
    refresh();
    send_extra(PASTE_OFF);
    endwin();
    rescue_remove();
    delscreen(device.screen);
    array_free(&device.farewell);
}

canvas terminal_canvas(void) {
    return (canvas){.width = (uint32_t)GREATER(COLS, 1),
                    .height = (uint32_t)GREATER(LINES, 1),
                    .unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0};
}

static void paint_cell(int row, int column, cell content) {
    attr_t look =
        device.has_colour ? looks[content.style].with_colour : looks[content.style].without;
    cchar_t glyph;
    setcchar(&glyph, (wchar_t[]){(wchar_t)content.code, 0}, look,
             (short)(device.has_colour ? content.style : 0), NULL);
    mvadd_wch(row, column, &glyph);
}

void terminal_paint(const canvas *frame, uint32_t cursor_column) {
    erase();
    EACH(row, frame->lines) {
        const cell_line *line = &frame->lines.items[row];
        for (uint32_t column = 0; column < LESSER(line->count, frame->width); column++)
            if (line->items[column].code)
                paint_cell((int)row, (int)column, line->items[column]);
    }
    curs_set(cursor_column != CANVAS_UNBOUNDED);
    move(LINES - 1, cursor_column < frame->width ? (int)cursor_column : 0);
    refresh();
}

void terminal_forget(void) {
    clearok(curscr, TRUE);
}

static int next_code(int milliseconds) {
    timeout(milliseconds);
    return getch();
}

bool terminal_has_input(void) {
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

void terminal_drop_input(void) {
    flushinp();
}

static input read_paste(void) {
    input pasted = {.key = INPUT_PASTE};
    for (int code; (code = next_code(PASTE_MILLISECONDS)) != ERR && code != PASTE_ENDS;)
        if (code > 0 && code <= UINT8_MAX)
            text_add_bytes(&pasted.bytes, (char[]){(char)(code == '\r' ? '\n' : code)}, 1);
    return pasted;
}

static input read_mouse(void) {
    MEVENT event;
    if (getmouse(&event) != OK)
        return (input){.key = INPUT_NOTHING};
    int key = event.bstate & BUTTON4_PRESSED   ? INPUT_WHEEL_UP
              : event.bstate & BUTTON5_PRESSED ? INPUT_WHEEL_DOWN
              : event.bstate & BUTTON1_PRESSED ? INPUT_CLICK
                                               : INPUT_NOTHING;
    return (input){.key = key, .row = (uint32_t)event.y, .column = (uint32_t)event.x};
}

/* A sequence that the terminal's description lacks is read whole, lest its tail act as keys. */
static input read_escape(void) {
    int code = next_code(0);
    if (code == ERR || code == INPUT_ESCAPE || code > UINT8_MAX) {
        if (code != ERR)
            ungetch(code);
        return (input){.key = INPUT_ESCAPE};
    }
    input sequence = {.key = INPUT_SEQUENCE};
    text_format(&sequence.bytes, "\033%c", code);
    for (bool is_open = code == '[' || code == 'O'; is_open; is_open = code >= ' ' && code < '@')
        if ((code = next_code(ESCAPE_MILLISECONDS)) > 0 && code <= UINT8_MAX)
            text_format(&sequence.bytes, "%c", code);
    return sequence;
}

/* Readline's search must get a character whole. */
static input read_character(int first) {
    input sequence = {.key = INPUT_SEQUENCE};
    text_format(&sequence.bytes, "%c", first);
    for (int lead = first << 1, code; lead & 0x80 && sequence.bytes.count < 4; lead <<= 1)
        if ((code = next_code(ESCAPE_MILLISECONDS)) > 0 && code <= UINT8_MAX)
            text_format(&sequence.bytes, "%c", code);
    return sequence;
}

static input translate(int code) {
    static const int keys[][2] = {
        {KEY_UP, INPUT_UP},
        {KEY_DOWN, INPUT_DOWN},
        {KEY_LEFT, INPUT_LEFT},
        {KEY_RIGHT, INPUT_RIGHT},
        {KEY_HOME, INPUT_HOME},
        {KEY_END, INPUT_END},
        {KEY_DC, INPUT_DELETE},
        {KEY_PPAGE, INPUT_PAGE_UP},
        {KEY_NPAGE, INPUT_PAGE_DOWN},
        {KEY_BTAB, INPUT_BACK_TAB},
        {KEY_ENTER, INPUT_ENTER},
        {'\n', INPUT_ENTER},
        {KEY_BACKSPACE, INPUT_BACKSPACE},
        {'\b', INPUT_BACKSPACE},
        {KEY_F(1), '?'},
    };
    for (uint32_t index = 0; index < COUNT_OF(keys); index++)
        if (keys[index][0] == code)
            return (input){.key = keys[index][1]};
    /* The terminal may have lost the picture, even if it is now of its old size again. */
    if (code == KEY_RESIZE)
        terminal_forget();
    if (code == KEY_MOUSE)
        return read_mouse();
    if (code == PASTE_BEGINS)
        return read_paste();
    if (code == INPUT_ESCAPE)
        return read_escape();
    if (code >= 0xc0 && code <= UINT8_MAX && terminal_canvas().unicode)
        return read_character(code);
    return (input){.key = code <= UINT8_MAX ? code : INPUT_NOTHING};
}

input terminal_read(cancel_flag cancel) {
    struct pollfd keyboard = {.fd = STDIN_FILENO, .events = POLLIN};
    while (!cancelled(cancel)) {
        int code = next_code(0);
        if (code != ERR)
            return translate(code);
        if (keyboard.revents & (POLLHUP | POLLERR | POLLNVAL))
            return (input){.key = INPUT_CLOSED};
        poll(&keyboard, 1, IDLE_MILLISECONDS);
    }
    return (input){.key = INPUT_NOTHING};
}
