/* Lays an explanation out as numbered lines, top level first, that can be opened one by one. */
#pragma once

#include "engine/services/debugger/explain.h"

typedef struct {
    char *number; /* "2.1"; the same whatever is opened */
    uint32_t depth;
    uint32_t link;
    uint32_t rewrites; /* distinct rule applications in it */
    uint32_t hidden;   /* lines right under it that are not shown */
} outline_line;

typedef struct {
    ARRAY(outline_line) lines; /* in reading order */
    uint32_t rewrites;         /* in the whole explanation */
    uint32_t hidden;           /* top-level lines that are not shown */
    bool is_opened;            /* its first line was asked for by number */
} outline;

/* Lays out about a screenful or, with `everything`, all. `opened` is the number of the line to
 * start from, or NULL for the top. Fails if there is no such line. */
bool outline_make(const explanation *story, const char *opened, bool everything, outline *out,
                  failure *error);
void outline_free(outline *laid);

/* Appends the lines, fitted to `columns` but for one that is opened, which is whole. A subterm that
 * has no room and no name on the screen is $1, $2 and so on, alike whatever is opened. The names
 * are defined at the end. */
void outline_print(text *out, const outline *laid, const explanation *story, const exploration *run,
                   uint32_t columns);
