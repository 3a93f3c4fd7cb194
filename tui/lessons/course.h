/* The lesson that is being taken. It runs on an exploration of its own: the user's is set aside,
 * and comes back when the lesson ends. */
#pragma once

#include "engine/base/json.h"
#include "engine/services/comparison/census.h"
#include "tui/lessons/lesson.h"
#include "tui/lessons/task.h"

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
    json_t *known_figures;     /* those of other designs, which take a run each */
    bool answered;             /* rightly */
    bool is_staging;           /* the page's own commands are running */
    uint32_t hints_given;
    task_state task;

    session own; /* holds what was set aside */
} course;

static inline const passage *course_passage(const course *taking, passage_kind kind) {
    return &taking->taught.pages.items[taking->page].passages[kind];
}

/* Sets the user's exploration aside for a lesson, which is on no page yet. */
bool course_begin(session *shell, const char *name, script_runner *run_quietly, failure *error);
/* Runs a page's commands and fills in its figures. */
bool course_turn_to(session *shell, uint32_t page, failure *error);
/* Runs the page's commands alone. */
bool course_set_stage(session *shell, failure *error);
/* Runs some lines of the page as a script. */
bool course_run(session *shell, const passage *commands, failure *error);
/* Checks an answer to the page's question and sets `feedback`. With NULL it gives the answer away.
 */
bool course_answer(session *shell, const char *answer, failure *error);
/* Sets `feedback` to the next hint; after the last comes the first. */
bool course_hint(session *shell, failure *error);
/* Does nothing without a lesson. It must come before `session_free`. */
void course_end(session *shell);
