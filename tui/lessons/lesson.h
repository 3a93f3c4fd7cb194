/* A lesson as its file gives it. samples/lessons/README.md describes the format. */
#pragma once

#include "engine/base/failure.h"

/* What the lines of one kind on a page say, and where the first of them is. */
typedef struct {
    text words;
    uint32_t line, last_line;
} passage;

typedef enum {
    PASSAGE_BODY,
    PASSAGE_DO,
    PASSAGE_TRY,
    PASSAGE_ASK,
    PASSAGE_ANSWER,
    PASSAGE_BECAUSE,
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
