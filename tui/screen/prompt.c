#include "tui/screen/prompt.h"

#include "tui/commands/command.h"

#include <stdio.h>
#include <sys/stat.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 1000 };

/* Readline's hooks take no context. */
static struct {
    session *shell;
    prompt_kind kind;
    const char *pending; /* bytes that readline has yet to read */
    char *entered;
    char *history_file; /* NULL if there is no place for one */
    string_list candidates, offers;
    bool wants_files;
} prompt;

/* A command that wants more than the key has is ended, so that it never waits for the terminal. */
static int read_byte(FILE *stream) {
    (void)stream;
    return *prompt.pending ? (unsigned char)*prompt.pending++ : EOF;
}

static int has_byte(void) {
    return *prompt.pending != '\0';
}

static void draw_nothing(void) {
}

static void take_line(char *line) {
    prompt.entered = line;
    prompt.kind = PROMPT_CLOSED;
    rl_callback_handler_remove();
}

static char *next_completion(const char *start, int index) {
    uint32_t own = prompt.candidates.count;
    if ((uint32_t)index < own)
        return duplicate_string(prompt.candidates.items[index]);
    return prompt.wants_files ? rl_filename_completion_function(start, index - (int)own) : NULL;
}

static char **complete(const char *start, int from, int to) {
    (void)from;
    rl_attempted_completion_over = 1;
    if (prompt.kind != PROMPT_COMMAND)
        return NULL;
    char *line = rl_copy_text(0, to);
    prompt.wants_files = commands_complete(prompt.shell, line, &prompt.candidates);
    char **matches = rl_completion_matches(start, next_completion);
    string_list_free(&prompt.candidates);
    free(line);
    return matches;
}

static void keep_offers(char **matches, int count, int longest) {
    (void)longest;
    for (int index = 1; index <= count; index++) {
        const char *slash = strrchr(matches[index], '/');
        string_list_add(&prompt.offers, slash && slash[1] ? slash + 1 : matches[index]);
    }
}

static char *history_path(void) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    text path = {0};
    if (state && *state == '/')
        text_format(&path, "%s/optimult/history", state);
    else if (home && *home)
        text_format(&path, "%s/.local/state/optimult/history", home);
    return path.count ? text_release(&path) : NULL;
}

/* A history that cannot be kept is no reason to stop. */
static void remember(const char *line) {
    HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!*line || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    char *path = prompt.history_file;
    if (!path || append_history(1, path) == 0)
        return;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
    write_history(path);
}

void prompt_start(session *shell) {
    prompt.shell = shell;
    prompt.pending = "";
    rl_readline_name = "optimult";
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_outstream = fopen("/dev/null", "we");
    rl_getc_function = read_byte;
    rl_input_available_hook = has_byte;
    rl_redisplay_function = draw_nothing;
    rl_attempted_completion_function = complete;
    rl_completion_display_matches_hook = keep_offers;
    rl_completer_word_break_characters = " \t\n;\"";
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " \t;#()";
    rl_variable_bind("show-all-if-ambiguous", "on");
    rl_bind_keyseq("\033[3~", rl_delete);
    stifle_history(HISTORY_LINES);
    prompt.history_file = history_path();
    if (prompt.history_file)
        read_history_range(prompt.history_file, 0, -1);
}

void prompt_stop(void) {
    prompt_close();
    if (prompt.history_file)
        history_truncate_file(prompt.history_file, HISTORY_LINES);
    free(prompt.history_file);
    if (rl_outstream)
        fclose(rl_outstream);
    rl_outstream = NULL;
}

void prompt_open(prompt_kind kind, const char *beginning) {
    prompt.kind = kind;
    rl_callback_handler_install(kind == PROMPT_COMMAND ? ":" : "/", take_line);
    rl_insert_text(beginning);
}

void prompt_close(void) {
    string_list_free(&prompt.offers);
    if (prompt.kind == PROMPT_CLOSED)
        return;
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_clear_message();
    take_line(NULL);
}

prompt_kind prompt_state(void) {
    return prompt.kind;
}

/* With its own display off, readline knows these sequences and not the terminal's. */
static const char *sequence_of(int key) {
    static const char *const sequences[] = {
        "\033[A", "\033[B", "\033[D", "\033[C", "\033[H", "\033[F", "\033[3~",
    };
    return key <= INPUT_DELETE ? sequences[key - INPUT_UP] : "";
}

static void send_bytes(const char *bytes) {
    prompt.pending = bytes;
    while (*prompt.pending && prompt.kind != PROMPT_CLOSED)
        rl_callback_read_char();
    prompt.pending = "";
}

static void insert_paste(const text *pasted) {
    text trimmed = {0};
    text_add(&trimmed, text_string(pasted));
    while (trimmed.count && array_last(&trimmed) == '\n')
        trimmed.count--;
    if (RL_ISSTATE(RL_STATE_ISEARCH))
        send_bytes("\n");
    rl_insert_text(text_string(&trimmed));
    array_free(&trimmed);
}

char *prompt_feed(const input *pressed) {
    prompt_kind kind = prompt.kind;
    bool is_empty = !rl_end && !RL_ISSTATE(RL_STATE_ISEARCH);
    if (pressed->key != INPUT_NOTHING)
        string_list_free(&prompt.offers);
    if (pressed->key == INPUT_ESCAPE || (pressed->key == INPUT_BACKSPACE && is_empty))
        prompt_close();
    else if (pressed->key == INPUT_PASTE)
        insert_paste(&pressed->bytes);
    else if (pressed->key == INPUT_SEQUENCE)
        send_bytes(text_string(&pressed->bytes));
    else
        send_bytes(pressed->key < INPUT_UP ? (char[]){(char)pressed->key, '\0'}
                                           : sequence_of(pressed->key));
    char *line = prompt.entered;
    prompt.entered = NULL;
    if (line && kind == PROMPT_COMMAND)
        remember(line);
    return line;
}

/* The lines of a pasted block are shown as the commands that they are. */
static void draw_bytes(canvas *line, int from, int to) {
    char *bytes = rl_copy_text(from, to);
    for (char *rest = bytes, *part; (part = strsep(&rest, "\n"));) {
        canvas_add(line, STYLE_PLAIN, part);
        canvas_add(line, STYLE_FAINT, rest ? "; " : "");
    }
    free(bytes);
}

uint32_t prompt_draw(canvas *line) {
    canvas_add(line, STYLE_STRONG, rl_display_prompt ? rl_display_prompt : "");
    draw_bytes(line, 0, rl_point);
    uint32_t cursor = line->column;
    draw_bytes(line, rl_point, rl_end);
    line->left = cursor + 2 > line->width ? LESSER(cursor + 2 - line->width, cursor) : 0;
    return cursor - line->left;
}

const string_list *prompt_offers(void) {
    return &prompt.offers;
}
