#include "tui/lessons/lesson.h"

#include "engine/base/file.h"

static const char *const labels[PASSAGE_COUNT] = {
    [PASSAGE_BODY] = "",    [PASSAGE_DO] = "do:",         [PASSAGE_TRY] = "try:",
    [PASSAGE_ASK] = "ask:", [PASSAGE_ANSWER] = "answer:", [PASSAGE_BECAUSE] = "because:",
};

static char *trim(char *line) {
    line += strspn(line, " \t");
    size_t length = strlen(line);
    while (length && strchr(" \t", line[length - 1]))
        line[--length] = '\0';
    return line;
}

static passage_kind kind_of(const char *line) {
    for (passage_kind kind = PASSAGE_DO; kind < PASSAGE_COUNT; kind++)
        if (!strncmp(line, labels[kind], strlen(labels[kind])))
            return kind;
    return PASSAGE_BODY;
}

static void add_line(lesson_page *page, char *line, uint32_t number) {
    passage_kind kind = kind_of(line);
    passage *part = &page->passages[kind];
    if (!part->line)
        part->line = part->last_line = number;
    else if (kind != PASSAGE_DO)
        text_add(&part->words, " ");
    /* Commands keep their distance in lines, so that an error names the right one. */
    for (; kind == PASSAGE_DO && part->last_line < number; part->last_line++)
        text_add(&part->words, "\n");
    text_add(&part->words, trim(line + strlen(labels[kind])));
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

static bool check_pages(const lesson *taught, failure *error) {
    if (!taught->pages.count)
        return fail(error, FAILURE_INPUT,
                    "%s:1: the lesson has no page; begin one with a line '---'", taught->path);
    EACH(i, taught->pages) {
        const passage *passages = taught->pages.items[i].passages;
        uint32_t ask = passages[PASSAGE_ASK].line, answer = passages[PASSAGE_ANSWER].line;
        if (!ask != !answer)
            return fail(error, FAILURE_INPUT,
                        "%s:%u: 'ask:' and 'answer:' go together; add the other", taught->path,
                        ask + answer);
    }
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
        for (passage_kind kind = 0; kind < PASSAGE_COUNT; kind++)
            array_free(&taught->pages.items[i].passages[kind].words);
    array_free(&taught->pages);
    free(taught->path);
    free(taught->title);
}
