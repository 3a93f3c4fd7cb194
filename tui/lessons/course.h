/* The lesson that is being taken. It runs on an exploration of its own: the user's is set aside,
 * and comes back when the lesson ends. */
#pragma once

#include "tui/lessons/lesson.h"
#include "tui/session/session.h"

/* What a lesson can say of a design. */
typedef struct {
    uint32_t depth, gates, bits, height, stages, full_adders, half_adders;
    bool is_known;
} design_figures;

typedef struct course {
    lesson taught;
    uint32_t page;
    /* The page as it is to be shown, with its figures filled in. Any may be empty. */
    text body, action, question, feedback;
    design_figures at_opening; /* so that an answer holds whatever the student has done since */
    bool answered;             /* rightly */
    bool is_staging;           /* the page's own commands are running */

    exploration *own_run;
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
bool course_start(session *shell, const char *name, failure *error);
/* Runs a page's commands and fills in its figures. */
bool course_turn_to(session *shell, uint32_t page, failure *error);
/* Checks an answer to the page's question and sets `feedback`. With NULL it gives the answer away.
 */
bool course_answer(session *shell, const char *answer, failure *error);
void course_end(session *shell);

void course_free(course *taking);
