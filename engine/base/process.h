/* Runs another program, with an argument vector and never a shell. */
#pragma once

#include "engine/base/failure.h"

typedef struct {
    const char *const *arguments;   /* the program first, NULL last */
    const char *const *other_names; /* tried in turn if the program is missing; NULL last */
    const char *variable; /* of the environment: if set and not empty, it names the program */
    const char *package;  /* the Debian package to name when the program is missing */
    const char *folder;   /* where it runs; NULL for here */
    const char *input;    /* its standard input; NULL for none */
    cancel_flag cancel;   /* kills it and its children when raised */
    uint32_t cpu_seconds; /* after which SIGXCPU ends it; 0 for no limit */
    size_t memory_bytes;  /* beyond which its allocations fail; 0 for no limit */
} process_request;

typedef struct {
    const char *program; /* the name that ran, from the request or the environment */
    int status;          /* the exit status, or 128 plus the signal that ended it */
    text output, errors;
} process_result;

/* Fails if the program cannot start or is cancelled; a bad exit status is for the caller to judge.
 * Free `result` either way. A relative path in `variable` starts from the caller's working folder.
 * The program has a process group of its own, which outlives neither the call nor the caller.
 * The terminal's signals do not reach that group: a caller that catches Ctrl-C raises `cancel`. */
bool process_run(const process_request *request, process_result *result, failure *error);
void process_result_free(process_result *result);
