/* What one run of the program keeps between commands. The screen, scripts and `-o` share it. */
#pragma once

#include "engine/base/strings.h"
#include "engine/flow/exploration.h"
#include "engine/services/debugger/breakpoint.h"
#include "views/view.h"

typedef struct session session;
typedef struct reply reply;

/* How commands reach whoever is showing them. Any function may be NULL. */
typedef struct {
    /* Called after each iteration of a command that steps. */
    void (*progress)(session *shell, void *context);
    /* Called with the reply of each command, a failed one too, in order. */
    void (*replied)(session *shell, const reply *answer, void *context);
    void *context;
    bool has_screen;
} session_hooks;

/* The design that the user has stepped into a part of. */
typedef struct {
    exploration *run; /* NULL if there is none */
    breakpoint_list breakpoints;
    uint32_t part;
} outer_design;

/* The rules that were typed before there was a design, over one that has no ports. */
typedef struct {
    rulebook book;
    design *blank; /* NULL until they are asked for */
} early_rules;

/* Leaves it as it starts. */
void early_rules_clear(early_rules *early);

struct session {
    exploration *run;       /* NULL until a design is loaded */
    options settings;       /* count only while `run` is NULL: read `session_options` */
    design_request flags;   /* --top, -I, -D and -G from the command line */
    string_list rule_files; /* loaded so far, or to be loaded with the first design */
    early_rules early;
    string_list inputs;    /* every file that was read, which no output may replace */
    string_list overrides; /* NAME=VALUE, from the command line */
    char *top_source;      /* the file that --top and -G have been used for, or NULL */
    char *resumed;         /* the saved exploration that was loaded, which `save` may replace */
    view_state views;
    breakpoint_list breakpoints;
    outer_design outer;
    struct course *course; /* the lesson being taken, or NULL */
    char *next_lesson;     /* the one that follows the last that was finished, or NULL */
    uint32_t loads;        /* how many designs have been loaded; ids last only as long as one */
    volatile sig_atomic_t *cancel; /* raised by SIGINT; may be NULL */
    session_hooks hooks;
    uint32_t script_depth;
    bool quitting;
};

session session_create(bool plain, volatile sig_atomic_t *cancel);
void session_free(session *shell);

const options *session_options(const session *shell);
bool session_set(session *shell, const char *name, const char *value, failure *error);

/* Sets the command line's options, which win over the start-up file's and a saved exploration's. */
bool session_override(session *shell, failure *error);

/* Loads a design, or resumes a saved exploration. A design keeps the options, the user's rules and
 * their switches; `notes` gets a line for whatever could not be kept. The command line's -I and -D
 * count for every design, and its --top and -G for the first, whenever that is loaded. */
bool session_load(session *shell, const design_request *asked, text *notes, failure *error);

/* Sets the present exploration aside for a new one of its part `index`, with the same rules; and
 * drops that for the whole again. */
bool session_enter(session *shell, uint32_t index, text *notes, failure *error);
void session_leave(session *shell);
void outer_design_free(outer_design *outer);

/* Loads a rule file, or loads it again; with no design yet, that waits for the first one. */
bool session_load_rules(session *shell, const char *path, failure *error);

/* The rules in force; with no design yet, the built-in ones and those that wait for the first. */
const rulebook *session_rules(session *shell);
bool session_add_rules(session *shell, const char *source, failure *error);

/* Records that a file was read. */
void session_note_input(session *shell, const char *path);
/* Fails if `path` is an input of the session or cannot be written. Changes no file. */
bool session_check_output(const session *shell, const char *path, failure *error);
/* Checks the path in that way, then writes the file whole. */
bool session_write(const session *shell, const char *path, const text *contents, failure *error);

/* The folder of samples, installed or in the source tree, whatever the working directory. The
 * caller frees it; NULL if there is none. */
char *samples_folder(void);
