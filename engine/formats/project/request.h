/* What to read as a design: a name or files, and the flags that a Verilog project needs. */
#pragma once

#include "engine/base/failure.h"
#include "engine/base/strings.h"

/* What terms may have beside the built-in operators. */
typedef struct {
    bool is_plain;   /* anything */
    id_span defined; /* the user's operators */
} term_dialect;

/* A zeroed one is empty. It owns its strings. */
typedef struct {
    string_list
        files; /* one name, term, term file or saved exploration; or Verilog files, in order */
    char *top; /* the Verilog module, or NULL */
    string_list include_folders;
    string_list macros, parameters; /* each NAME=VALUE */
    string_list file_lists;         /* those that the rest came from */
    term_dialect dialect;           /* is not merged */
} design_request;

/* For one name or file. `top` may be NULL. */
design_request request_of(const char *name, const char *top);

/* Fails unless it is for one design. */
bool request_check(const design_request *request, failure *error);

/* Adds what the flag -I, -D, -G or -F gives. A later value for a name replaces an earlier one. */
bool request_add_flag(design_request *request, char letter, const char *value, failure *error);

/* Adds files, `--top` and those flags, each joined to its value or followed by it. */
bool request_add_words(design_request *request, const char *const *words, uint32_t count,
                       failure *error);

void request_set_top(design_request *request, const char *top);

/* Adds all of `other`, whose top module and values win. */
void request_merge(design_request *request, const design_request *other);
void request_free(design_request *request);

/* Whether a file's name is that of Verilog or SystemVerilog. */
bool is_verilog_file(const char *path);

/* How long the NAME of a NAME=VALUE is. */
static inline int assignment_name_length(const char *assignment) {
    return (int)strcspn(assignment, "=");
}

static inline const char *assignment_value(const char *assignment) {
    return assignment + assignment_name_length(assignment) + 1;
}
