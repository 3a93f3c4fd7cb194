/* The lesson that is being taken. It runs on an exploration of its own: the user's is set aside,
 * and comes back when the lesson ends. */
#pragma once

#include "engine/base/json.h"
#include "engine/services/comparison/census.h"
#include "tui/lessons/lesson.h"
#include "tui/session/session.h"

/* Runs a lesson's own commands without showing their replies, and returns the fields of the last,
 * for `json_decref`. NULL on failure. */
typedef json_t *script_runner(session *shell, const char *file, uint32_t line, const char *script,
                              failure *error);

typedef struct course {
    lesson taught;
    script_runner *run_quietly;
    uint32_t page;
    /* The page as it is to be shown, with its figures filled in. Any may be empty. */
    text body, action, question, feedback;
    design_figures at_opening; /* so that an answer holds whatever the student has done since */
    bool answered;             /* rightly */
    bool is_staging;           /* the page's own commands are running */

    exploration *own_run;
    outer_design own_outer;
    options own_settings;
    string_list own_rule_files;
    breakpoint_list own_breakpoints;
} course;

/* Appends the paths of the lessons that come with the program, in order; and their short names. */
void course_paths(string_list *out);
void course_names(string_list *out);
/* The short name of the lesson at a path, for `free`: `adders` for 3-adders.lesson. */
char *course_name_of(const char *path);

/* Opens the first page of a lesson: a number or short name from the list, or a file. */
bool course_start(session *shell, const char *name, script_runner *run_quietly, failure *error);
/* Runs a page's commands and fills in its figures. */
bool course_turn_to(session *shell, uint32_t page, failure *error);
/* Checks an answer to the page's question and sets `feedback`. With NULL it gives the answer away.
 */
bool course_answer(session *shell, const char *answer, failure *error);
/* Does nothing without a lesson. It must come before `session_free`. */
void course_end(session *shell);
