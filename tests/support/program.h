/* Runs the built program, which $OPTIMULT names, and keeps files for a test. */
#pragma once

#include "engine/base/text.h"

#include <jansson.h>

typedef struct {
    int status;
    char *output, *errors;
    json_t *replies; /* an array: the lines of `output` that are JSON objects */
} outcome;

/* OPTIMULT("umul4", "-c", "step") runs the program with nothing on its standard input. */
#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIMULT(...) program_run(NULL, NULL, ARGUMENTS(__VA_ARGS__))
#define IN_SCRATCH(...) program_run(scratch_path(""), NULL, ARGUMENTS(__VA_ARGS__))

const char *program_path(void);
/* Runs the program in `folder` with `input`; either may be NULL. */
outcome program_run(const char *folder, const char *input, const char *const *arguments);
/* As `program_run`, for any program: it is the first of `arguments`. */
outcome tool_run(const char *folder, const char *input, const char *const *arguments);
void outcome_free(outcome *ran);

/* Fails the test, showing what was printed, unless the exit status is `status`. */
void expect_status(const outcome *ran, int status);
/* Checks the status, and that standard output (for 0) or error has `part`. Frees the outcome. */
void expect_outcome(outcome ran, int status, const char *part);

/* Runs commands on a design with `--json`, in the scratch folder, and expects them to succeed. */
outcome commands_on(const char *design_name, const char *commands);

/* A reply by its number; -1 is the last. These fail the test if what they want is missing. */
json_t *outcome_reply(const outcome *ran, int index);
json_int_t field_number(const json_t *object, const char *name);
const char *field_string(const json_t *object, const char *name);
/* Fails the test, showing both, unless they are equal. */
void expect_same_json(const json_t *left, const json_t *right);

/* A path in a private folder. Path and folder last until the test program exits. */
const char *scratch_path(const char *name);
/* Writes a file there, and returns its path. */
const char *scratch_file(const char *name, const char *contents);
/* The bytes of a file, for `free`. */
char *file_contents(const char *path);
/* Fails the test unless two files in the scratch folder have the same contents. */
void expect_same_files(const char *name, const char *other);

/* Runs commands on a design, and expects the text that they print to have `part`; or expects them
 * to be refused, with `part` in the error. */
void expect_said(const char *design_name, const char *commands, const char *part);
void expect_turned_down(const char *design_name, const char *commands, const char *part);
