/* A lesson as its file gives it. samples/lessons/README.md describes the format. */
#pragma once

#include "engine/base/failure.h"

typedef struct {
    char *words;
    uint32_t number;
} lesson_line;

/* The lines of one kind on a page, without their label. */
typedef ARRAY(lesson_line) passage;

typedef enum {
    PASSAGE_BODY,
    PASSAGE_MODE,
    PASSAGE_DO,
    PASSAGE_TRY,
    PASSAGE_ASK,
    PASSAGE_ANSWER,
    PASSAGE_BECAUSE,
    PASSAGE_HINT,
    PASSAGE_TASK, /* the rest need it */
    PASSAGE_GOAL,
    PASSAGE_SCORE,
    PASSAGE_PAR,
    PASSAGE_MAY_SET,
    PASSAGE_SOLVE,
    PASSAGE_COUNT,
} passage_kind;

typedef struct {
    passage passages[PASSAGE_COUNT];
} lesson_page;

typedef struct {
    char *path, *title;
    ARRAY(lesson_page) pages; /* at least one */
} lesson;

/* Free `out` either way. */
bool lesson_read(const char *path, lesson *out, failure *error);
void lesson_free(lesson *taught);

/* The number of its first line, or 0 if it has none. */
static inline uint32_t passage_start(const passage *part) {
    return part->count ? part->items[0].number : 0;
}

/* Its lines as one, for `free`. As a script they keep their distance, so that an error names the
 * right one. */
char *passage_joined(const passage *part, bool as_script);

/* Where a word first stands between spaces and outside braces, or NULL. */
const char *word_outside_figures(const char *line, const char *word);
