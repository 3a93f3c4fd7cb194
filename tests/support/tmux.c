#include "tests/support/tmux.h"

#include "tests/support/testing.h"
#include "views/common/glyphs.h"

#include <poll.h>

enum { POLL_MILLISECONDS = 25, MOST_POLLS = 2400 };

/* A server that is ending still holds its socket, so each has its own. */
static unsigned servers;

static outcome run_tmux(const char *const *arguments) {
    text socket = {0};
    ARRAY(const char *) words = {0};
    text_format(&socket, "%s%u", scratch_path("tmux"), servers);
    const char *const lead[] = {"tmux", "-u", "-f", "/dev/null", "-S", text_string(&socket)};
    for (uint32_t index = 0; index < COUNT_OF(lead); index++)
        array_push(&words, lead[index]);
    do
        array_push(&words, *arguments);
    while (*arguments++);
    outcome ran = tool_run(NULL, NULL, words.items);
    array_free(&words);
    array_free(&socket);
    return ran;
}

char *tmux_command(const char *const *arguments) {
    outcome ran = run_tmux(arguments);
    expect_status(&ran, 0);
    char *printed = duplicate_string(ran.output);
    outcome_free(&ran);
    return printed;
}

/* The shell has an empty environment but for these. `job` notes its process id and becomes the
 * program; `stty` is asked for the terminal's modes before it. */
static const char *write_setup(void) {
    text script = {0};
    const char *sanitizer = getenv("ASAN_OPTIONS");
    text_format(&script,
                "cd '%s' && stty -g >modes && ulimit -c 0 && exec env -i PATH='%s' HOME=\"$PWD\" "
                "TERM=screen-256color LANG=C.UTF-8 INPUTRC=/dev/null ASAN_OPTIONS='%s' PS1='$ ' "
                "UBSAN_OPTIONS=halt_on_error=1 OPTIMULT='%s' sh -i\n",
                scratch_path(""), getenv("PATH"), sanitizer ? sanitizer : "", program_path());
    scratch_file("job", "echo $$ >pid; exec \"$OPTIMULT\" \"$@\"\n");
    const char *path = scratch_file("setup", text_string(&script));
    array_free(&script);
    return path;
}

void tmux_start(unsigned columns, unsigned lines, const char *environment, const char *arguments) {
    text line = {0};
    servers++;
    TMUX("new-session", "-d", "sh", write_setup(), ";", "set", "status", "off");
    tmux_resize(columns, lines);
    expect_shown("$");
    text_format(&line, "%s sh job %s; echo \"exit status $?\"", environment, arguments);
    tmux_enter(text_string(&line));
    array_free(&line);
}

int tmux_stop(void **state) {
    (void)state;
    outcome ran = run_tmux(ARGUMENTS("kill-server"));
    outcome_free(&ran);
    return 0;
}

void tmux_enter(const char *line) {
    TMUX("send-keys", "-l", "--", line, ";", "send-keys", "Enter");
}

void tmux_resize(unsigned columns, unsigned lines) {
    text width = {0}, height = {0};
    text_format(&width, "%u", columns);
    text_format(&height, "%u", lines);
    TMUX("resize-window", "-x", text_string(&width), "-y", text_string(&height));
    array_free(&width);
    array_free(&height);
}

/* Returns what the command printed once that has `part`, or once it has not. */
static char *await(const char *const *arguments, const char *part, bool is_wanted) {
    for (unsigned polls = 0;; polls++) {
        char *printed = tmux_command(arguments);
        if ((strstr(printed, part) != NULL) == is_wanted)
            return printed;
        if (polls == MOST_POLLS)
            fail_test("\"%s\" never %s:\n%s", part, is_wanted ? "came" : "went", printed);
        free(printed);
        poll(NULL, 0, POLL_MILLISECONDS);
    }
}

void expect_shown(const char *part) {
    free(await(ARGUMENTS("capture-pane", "-p"), part, true));
}

void expect_gone(const char *part) {
    free(await(ARGUMENTS("capture-pane", "-p"), part, false));
}

/* A press and a release, as a terminal reports them in its oldest encoding. */
void tmux_click(const char *part) {
    char *screen = await(ARGUMENTS("capture-pane", "-p"), part, true), *line = screen;
    unsigned row = 0;
    screen[strstr(screen, part) - screen] = '\0';
    for (char *end; (end = strchr(line, '\n')); row++)
        line = end + 1;
    char x = (char)('!' + glyphs_width(line, true)), y = (char)('!' + row);
    TMUX("send-keys", "-l", (char[]){'\033', '[', 'M', ' ', x, y, '\033', '[', 'M', '#', x, y, 0});
    free(screen);
}

void tmux_signal(int number) {
    char *pid = file_contents(scratch_path("pid"));
    assert_int_equal(kill((pid_t)strtol(pid, NULL, 10), number), 0);
    free(pid);
}

void expect_terminal_restored(void) {
    free(await(ARGUMENTS("display", "-p",
                         "alternate=#{alternate_on} cursor=#{cursor_flag} mouse=#{mouse_any_flag} "
                         "keypad=#{keypad_flag}"),
               "alternate=0 cursor=1 mouse=0 keypad=0", true));
    tmux_enter("stty -g | cmp - modes && echo modes are the' same'");
    expect_shown("modes are the same");
}

void expect_exit(int status) {
    text wanted = {0};
    text_format(&wanted, "exit status %d\n", status);
    expect_shown(text_string(&wanted));
    expect_terminal_restored();
    array_free(&wanted);
}
