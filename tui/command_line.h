/* The program's arguments. One table feeds the parser, `--help`, the manual and the completion. */
#pragma once

#include "engine/base/failure.h"

typedef enum {
    FLAG_OUTPUT,
    FLAG_COMMANDS,
    FLAG_SCRIPT,
    FLAG_JSON,
    FLAG_SET,
    FLAG_RULES,
    FLAG_PLAIN,
    FLAG_TOP,
    FLAG_INCLUDE,
    FLAG_DEFINE,
    FLAG_PARAMETER,
    FLAG_FILE_LIST,
    FLAG_LIBERTY,
    FLAG_MAP,
    FLAG_GENERATE,
    FLAG_HELP,
    FLAG_VERSION,
    FLAG_COUNT,
} flag_id;

typedef struct {
    const char *name;
    char letter;          /* of its short form, or 0 */
    bool repeats;         /* it may be given more than once */
    const char *argument; /* NULL if it takes none */
    const char *help;
} flag_info;

const flag_info *flag_of(flag_id id);
/* Appends "-o, --output FILE". */
void flag_synopsis(text *out, flag_id id);

typedef struct {
    flag_id id;        /* FLAG_COUNT for a design */
    const char *value; /* "" for a flag that takes none */
} flag_use;

/* Its strings are those of the argument vector. */
typedef struct {
    const char *last[FLAG_COUNT]; /* each flag's last value; NULL if it was not given */
    ARRAY(flag_use) uses;         /* in order */
} command_line;

/* Fills a zeroed `out`, whose `uses` the caller frees either way. */
bool command_line_read(int count, char **words, command_line *out, failure *error);
