#include "tui/lessons/lesson.h"

#include "engine/base/file.h"

#include <ctype.h>

static const char *const labels[PASSAGE_COUNT] = {
    [PASSAGE_BODY] = "",
    [PASSAGE_MODE] = "mode:",
    [PASSAGE_DO] = "do:",
    [PASSAGE_TRY] = "try:",
    [PASSAGE_ASK] = "ask:",
    [PASSAGE_ANSWER] = "answer:",
    [PASSAGE_BECAUSE] = "because:",
    [PASSAGE_HINT] = "hint:",
    [PASSAGE_TASK] = "task:",
    [PASSAGE_GOAL] = "goal:",
    [PASSAGE_SCORE] = "score:",
    [PASSAGE_PAR] = "par:",
    [PASSAGE_MAY_SET] = "may-set:",
    [PASSAGE_SOLVE] = "solve:",
};

static char *trim(char *line) {
    line += strspn(line, " \t");
    size_t length = strlen(line);
    while (length && strchr(" \t", line[length - 1]))
        line[--length] = '\0';
    return line;
}

static passage_kind kind_of(const char *line) {
    for (passage_kind kind = PASSAGE_BODY + 1; kind < PASSAGE_COUNT; kind++)
        if (!strncmp(line, labels[kind], strlen(labels[kind])))
            return kind;
    return PASSAGE_BODY;
}

static void add_line(lesson_page *page, char *line, uint32_t number) {
    passage_kind kind = kind_of(line);
    array_push(&page->passages[kind],
               (lesson_line){duplicate_string(trim(line + strlen(labels[kind]))), number});
}

static bool read_line(lesson *out, char *line, uint32_t number, failure *error) {
    if (!*line || *line == '#')
        return true;
    if (!out->title) {
        if (strncmp(line, "title:", strlen("title:")) != 0)
            return fail(error, FAILURE_INPUT, "%s:%u: a lesson begins with a line 'title: ...'",
                        out->path, number);
        out->title = duplicate_string(trim(line + strlen("title:")));
    } else if (!strcmp(line, "---")) {
        array_push(&out->pages, (lesson_page){0});
    } else if (!out->pages.count) {
        return fail(error, FAILURE_INPUT, "%s:%u: each page begins with a line '---'", out->path,
                    number);
    } else {
        add_line(&array_last(&out->pages), line, number);
    }
    return true;
}

static bool check_pair(const lesson *taught, const passage *passages, passage_kind first,
                       passage_kind second, failure *error) {
    uint32_t one = passage_start(&passages[first]), other = passage_start(&passages[second]);
    return !one == !other ||
           fail(error, FAILURE_INPUT, "%s:%u: '%s' and '%s' go together; add the other",
                taught->path, one + other, labels[first], labels[second]);
}

static bool check_needs(const lesson *taught, const passage *passages, passage_kind kind,
                        passage_kind needed, failure *error) {
    return !passages[kind].count || passages[needed].count ||
           fail(error, FAILURE_INPUT, "%s:%u: '%s' needs a line '%s' on its page", taught->path,
                passage_start(&passages[kind]), labels[kind], labels[needed]);
}

/* A mistyped `goal:` would pass for text, and the task would be judged without it. */
static bool check_labels(const lesson *taught, const passage *body, failure *error) {
    EACH(i, *body) {
        char typed[16] = {0};
        size_t length = strcspn(body->items[i].words, " ");
        for (size_t at = 0; length < sizeof typed && at < length; at++)
            typed[at] = (char)tolower((unsigned char)body->items[i].words[at]);
        suggestion meant = {.typed = typed};
        for (passage_kind kind = PASSAGE_BODY + 1; strchr(typed, ':') && kind < PASSAGE_COUNT;
             kind++)
            suggestion_consider(&meant, labels[kind]);
        if (meant.nearest)
            return fail(error, FAILURE_INPUT, "%s:%u: no line begins '%.*s'; did you mean '%s'?",
                        taught->path, body->items[i].number, (int)length, body->items[i].words,
                        meant.nearest);
    }
    return true;
}

static bool check_page(const lesson *taught, const passage *passages, failure *error) {
    if (passages[PASSAGE_TASK].count && !check_labels(taught, &passages[PASSAGE_BODY], error))
        return false;
    for (passage_kind kind = PASSAGE_SCORE; kind < PASSAGE_COUNT; kind++)
        if (!check_needs(taught, passages, kind, PASSAGE_TASK, error))
            return false;
    EACH(i, passages[PASSAGE_MODE])
        if (strcmp(passages[PASSAGE_MODE].items[i].words, "plain") != 0)
            return fail(error, FAILURE_INPUT, "%s:%u: the one mode is 'plain'", taught->path,
                        passages[PASSAGE_MODE].items[i].number);
    if (passages[PASSAGE_TASK].count && passages[PASSAGE_ASK].count)
        return fail(error, FAILURE_INPUT,
                    "%s:%u: a page has a task or a question; put '---' between them", taught->path,
                    passage_start(&passages[PASSAGE_ASK]));
    return check_pair(taught, passages, PASSAGE_ASK, PASSAGE_ANSWER, error) &&
           check_pair(taught, passages, PASSAGE_TASK, PASSAGE_GOAL, error) &&
           check_needs(taught, passages, PASSAGE_PAR, PASSAGE_SCORE, error) &&
           check_needs(taught, passages, PASSAGE_TASK, PASSAGE_DO, error) &&
           check_needs(taught, passages, PASSAGE_MODE, PASSAGE_DO, error);
}

static bool check_pages(const lesson *taught, failure *error) {
    if (!taught->pages.count)
        return fail(error, FAILURE_INPUT,
                    "%s:1: the lesson has no page; begin one with a line '---'", taught->path);
    EACH(i, taught->pages)
        if (!check_page(taught, taught->pages.items[i].passages, error))
            return false;
    return true;
}

bool lesson_read(const char *path, lesson *out, failure *error) {
    *out = (lesson){.path = duplicate_string(path)};
    text source = {0};
    bool read = file_read_text(path, SOURCE_BYTE_LIMIT, &source, error);
    text_add(&source, "\n");
    char *line = source.items;
    for (uint32_t number = 1; read && *line; number++) {
        char *end = line + strcspn(line, "\n");
        *end = '\0';
        read = read_line(out, trim(line), number, error);
        line = end + 1;
    }
    array_free(&source);
    return read && check_pages(out, error);
}

void lesson_free(lesson *taught) {
    EACH(i, taught->pages)
        for (passage_kind kind = 0; kind < PASSAGE_COUNT; kind++) {
            passage *part = &taught->pages.items[i].passages[kind];
            EACH(line, *part)
                free(part->items[line].words);
            array_free(part);
        }
    array_free(&taught->pages);
    free(taught->path);
    free(taught->title);
}

char *passage_joined(const passage *part, bool as_script) {
    text joined = {0};
    EACH(i, *part) {
        uint32_t distance = i ? part->items[i].number - part->items[i - 1].number : 0;
        for (uint32_t gap = as_script ? distance : LESSER(distance, 1); gap; gap--)
            text_add(&joined, as_script ? "\n" : " ");
        text_add(&joined, part->items[i].words);
    }
    return text_release(&joined);
}

const char *word_outside_figures(const char *line, const char *word) {
    size_t length = strlen(word);
    bool is_inside = false;
    for (const char *at = line; *at; at++) {
        is_inside = *at == '{' || (is_inside && *at != '}');
        if (!is_inside && *at == ' ' && !strncmp(at + 1, word, length) && at[1 + length] == ' ')
            return at + 1;
    }
    return NULL;
}
