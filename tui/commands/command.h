/* The commands. One table feeds dispatch, help, keys, completion, "did you mean" and the manual.
 * A command fills a reply and never prints, so that the screen and scripts share it. */
#pragma once

#include "engine/base/json.h"
#include "tui/session/session.h"

struct reply {
    const char *command; /* its name; "" if there is no such command */
    text message;        /* whole lines, for a person */
    json_t *fields;      /* an object, for `--json` */
    failure error;       /* its kind is FAILURE_NONE unless the command failed */
    bool relayed;        /* a command that this one ran has failed, and has said so already */
};

/* What follows a command's name. */
typedef struct {
    const char *rest;  /* as it was typed, trimmed, without any comment */
    string_list words; /* split at spaces outside quotes and parentheses, and unquoted */
} arguments;

/* Returns false after filling in `out->error`. Its row has been checked: that there is a design,
 * and the number of words. */
typedef bool command_handler(session *shell, const arguments *given, reply *out);

/* What an argument is, for completion. */
typedef enum {
    TAKES_NOTHING,
    TAKES_FILE,
    TAKES_DESIGN,
    TAKES_COMMAND,
    TAKES_RULE,
    TAKES_OPTION, /* and then its value */
    TAKES_VIEW,
    TAKES_EXTENT, /* `round` or `phase` */
    TAKES_LESSON,
    TAKES_ADDER, /* and then bits */
    TAKES_TERM,
} argument_kind;

enum {
    NEEDS_DESIGN = 1 << 0,
    MAY_USE_NAMES = 1 << 1, /* it reads or prints terms by their names on the screen */
    USES_NAMES = MAY_USE_NAMES | NEEDS_DESIGN,
    NEEDS_CIRCUIT = 1 << 2 | NEEDS_DESIGN,
    ANY_COUNT = UINT8_MAX,
};

typedef struct {
    const char *name;
    const char *usage; /* of its arguments: "[N]" */
    char key;          /* that runs it on the screen, or 0 */
    uint8_t flags;
    uint8_t least, most; /* words */
    argument_kind takes;
    command_handler *run;
    const char *summary; /* one line, in lower case */
    const char *details; /* for `help NAME` and the man page: a paragraph, or "" */
} command;

uint32_t command_count(void);
const command *command_at(uint32_t index);
/* Fails, suggesting a name, if there is no such command. */
const command *command_named(const char *name, failure *error);

/* Runs commands that `;` or line ends separate, passing each reply to the session's `replied` hook,
 * until one fails or quits. Errors begin "file:line: " unless `file` is NULL. */
failure_kind commands_run(session *shell, const char *file, const char *script);

/* As `commands_run`, for a part of a file that begins at line `line`. */
failure_kind commands_run_from(session *shell, const char *file, uint32_t line, const char *script);
/* Runs one command with one argument, taken as it is, or with none if that is NULL. */
failure_kind command_call(session *shell, const char *name, const char *argument);

/* Runs the user's start-up file, if there is one. Only the explorer does. */
failure_kind commands_run_startup(session *shell);

/* Appends what the last word of `line`, an unfinished command, could be, in order. Returns true if
 * it could also be a file's name. */
bool commands_complete(session *shell, const char *line, string_list *out);

/* For handlers. */

PRINTF_LIKE(2) void reply_say(reply *out, const char *format, ...); /* adds the line end */
void reply_set(reply *out, const char *field, json_t *value);       /* takes over `value` */

/* Reads a whole number from `least` to `most`; `what` names it in the error: "an iteration". */
bool argument_number(const char *typed, const char *what, uint32_t least, uint32_t most,
                     uint32_t *number, failure *error);
