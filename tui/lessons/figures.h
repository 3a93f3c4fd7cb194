/* The figures of a lesson, such as {gates}, which the engine works out when they are wanted. */
#pragma once

#include "tui/lessons/course.h"

/* Which design a figure is of: the page's as it opened, or the student's. For the student's, a
 * command that fails or lacks the field gives UNKNOWN_FIGURE, as the work may just not be done yet.
 */
typedef enum { AT_OPENING, AT_PRESENT } figure_time;

#define UNKNOWN_FIGURE "none"

/* Appends a line of the lesson with each {figure} replaced by its value. */
bool figures_expand(text *out, session *shell, lesson_line source, figure_time when,
                    failure *error);
/* The same for all the lines of one kind on the page. */
bool passage_expand(text *out, session *shell, passage_kind kind, figure_time when, failure *error);
