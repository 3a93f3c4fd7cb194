/* Takes every lesson on a screen of 80 by 24, as a student would, and holds what each page says
 * against what the screen shows. A lesson's walk is tests/data/lessons/NAME.walk:
 *
 *   page         opens the next page, all of whose text must be shown
 *   see TEXT     waits for that on the screen
 *   press KEYS, type LINE, click TEXT
 *   answer X     must be right
 *   solve        plays the solution, which must solve the task */
#include "tests/support/testing.h"

#include "tests/support/tmux.h"

typedef struct {
    const char *name;
    outcome opened; /* the page, as a script gets it */
    json_int_t page;
    bool is_offered; /* by the lesson before it, so that its first page takes a key too */
    bool is_settled; /* its question was answered, or its task solved */
} walk;

static char *without_spaces(const char *words) {
    text kept = {0};
    for (; *words; words++)
        if (*words != ' ' && *words != '\n')
            text_add_bytes(&kept, words, 1);
    return text_release(&kept);
}

static void expect_whole_page(const json_t *page) {
    static const char *const passages[] = {"body", "try", "question", "task"};
    char *screen = tmux_command(ARGUMENTS("capture-pane", "-p")), *shown = without_spaces(screen);
    for (uint32_t i = 0; i < COUNT_OF(passages); i++) {
        char *wanted = without_spaces(field_string(page, passages[i]));
        if (!strstr(shown, wanted))
            fail_test("the page's %s is not all shown:\n%s", passages[i], screen);
        free(wanted);
    }
    free(screen);
    free(shown);
}

static void close_page(walk *at) {
    if (!at->page)
        return;
    const json_t *page = outcome_reply(&at->opened, 1);
    if (!at->is_settled && (*field_string(page, "question") || *field_string(page, "task")))
        fail_test("%s.walk leaves page %lld unanswered", at->name, at->page);
    outcome_free(&at->opened);
}

static void open_page(walk *at) {
    close_page(at);
    text words = {0};
    text_format(&words, "lesson %s; lesson page %lld", at->name, ++at->page);
    at->opened = OPTIMULT("--json", "-c", text_string(&words));
    at->is_settled = false;
    expect_status(&at->opened, 0);
    if (at->page > 1 || at->is_offered)
        PRESS(">");
    words.count = 0;
    text_format(&words, " %lld/%lld ─", at->page,
                field_number(outcome_reply(&at->opened, 1), "pages"));
    expect_shown(text_string(&words));
    expect_gone("Ctrl-C stops");
    expect_whole_page(outcome_reply(&at->opened, 1));
    array_free(&words);
}

static void play_solution(const walk *at) {
    text words = {0};
    text_format(&words, "lesson %s; lesson page %lld; lesson solution", at->name, at->page);
    outcome played = OPTIMULT("--json", "-c", text_string(&words));
    json_int_t steps = field_number(outcome_reply(&played, 2), "steps");
    for (json_int_t step = 1; step <= steps; step++) {
        PRESS("S");
        words.count = 0;
        text_format(&words, "Solution, step %lld of", step);
        expect_shown(text_string(&words));
    }
    expect_shown("Solved");
    outcome_free(&played);
    array_free(&words);
}

static void take_step(walk *at, const char *verb, char *rest) {
    if (!strcmp(verb, "page")) {
        open_page(at);
    } else if (!strcmp(verb, "see")) {
        expect_shown(rest);
    } else if (!strcmp(verb, "type")) {
        tmux_enter(rest);
    } else if (!strcmp(verb, "click")) {
        tmux_click(rest);
    } else if (!strcmp(verb, "press")) {
        for (const char *key; (key = strsep(&rest, " "));)
            PRESS(key);
    } else if (!strcmp(verb, "answer")) {
        PRESS("=");
        tmux_enter(rest);
        expect_shown("Right: ");
    } else {
        assert_string_equal(verb, "solve");
        play_solution(at);
    }
    at->is_settled |= !strcmp(verb, "answer") || !strcmp(verb, "solve");
}

static void take_walk(const char *name, bool is_offered) {
    text path = {0};
    text_format(&path, "tests/data/lessons/%s.walk", name);
    char *lines = file_contents(text_string(&path));
    walk at = {.name = name, .is_offered = is_offered};
    for (char *rest = lines, *line; (line = strsep(&rest, "\n")) && *line;) {
        const char *verb = strsep(&line, " ");
        take_step(&at, verb, line);
    }
    assert_int_equal(at.page, field_number(outcome_reply(&at.opened, 1), "pages"));
    close_page(&at);
    PRESS(">");
    expect_shown("That ends");
    free(lines);
    array_free(&path);
}

static void every_page_says_what_the_screen_shows(void **state) {
    (void)state;
    outcome listed = OPTIMULT("--json", "-c", "lesson");
    const json_t *lessons = json_object_get(outcome_reply(&listed, 0), "lessons");
    assert_true(json_array_size(lessons) >= 11);
    tmux_start(80, 24, "", "");
    expect_shown("Take a lesson");
    tmux_enter(":lesson 1");
    for (size_t i = 0; i < json_array_size(lessons); i++)
        take_walk(field_string(json_array_get(lessons, i), "name"), i > 0);
    outcome_free(&listed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(every_page_says_what_the_screen_shows, tmux_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
