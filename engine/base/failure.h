/* How the engine reports what went wrong, and how long work is told to stop. */
#pragma once

#include "engine/base/text.h"

#include <signal.h>

/* The values are the program's exit statuses. */
typedef enum {
    FAILURE_NONE = 0,
    FAILURE_CHECK = 1, /* a wrong circuit, an unsound rule */
    FAILURE_INPUT = 2, /* bad usage or input, or a missing resource */
    FAILURE_INTERRUPTED = 130,
} failure_kind;

typedef struct {
    failure_kind kind;
    char message[2048]; /* "file:line: what, and what to do", with no final newline */
} failure;

PRINTF_LIKE(3) void failure_set(failure *error, failure_kind kind, const char *format, ...);

/* Fills in `error` and is false, so that `return fail(...)` reads as it acts. */
#define fail(error, ...) (failure_set(error, __VA_ARGS__), failed())

static inline bool failed(void) {
    return false;
}

/* Says where in `source` (the contents of `file`) the byte at `offset` is: file, line and column,
 * then the line itself and a caret. */
PRINTF_LIKE(6)
void failure_set_at(failure *error, failure_kind kind, const char *file, const char *source,
                    size_t offset, const char *format, ...);

#define fail_at(error, ...) (failure_set_at(error, __VA_ARGS__), failed())

/* A flag that a signal handler may raise. NULL means that the work cannot be cancelled. */
typedef const volatile sig_atomic_t *cancel_flag;

static inline bool cancelled(cancel_flag flag) {
    return flag && *flag;
}
