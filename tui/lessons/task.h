/* A page's task: the student works on the page's exploration, and the engine judges the result. */
#pragma once

#include "tui/session/session.h"

typedef enum {
    TASK_ELSEWHERE, /* the exploration did not start as the page does */
    TASK_UNSOLVED,
    TASK_SOLVED,
} task_standing;

/* Starts zeroed. */
typedef struct {
    bool is_open;
    uint32_t opening; /* the iteration that the page starts at */
    uint64_t fingerprint;
    options settings;
    text statement, par; /* the second is a score, or empty */

    /* As of the last judging. */
    task_standing standing;
    bool has_begun;
    text score, verdict;

    uint64_t remark_stamp; /* the state of things that the course's `feedback` speaks of */
    uint32_t steps_played; /* of the solution */
    exploration *attempt;  /* the student's, while that is played */
} task_state;

/* For a page that has just been set up; it may have no task. */
bool task_open(session *shell, failure *error);
void task_clear(task_state *task);

/* Judges the session's exploration. A remark on an earlier state of it is dropped. */
bool task_judge(session *shell, failure *error);
/* Changes whenever the student makes a move or takes one back. */
uint64_t task_stamp(const session *shell);

/* Shows the solution one step further, and after its last gives the student's attempt back. */
bool task_play(session *shell, failure *error);
