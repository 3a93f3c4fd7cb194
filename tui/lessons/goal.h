/* A line `goal: LEFT SIGN RIGHT [else WHAT IS LACKING]` of a task. */
#pragma once

#include "tui/lessons/figures.h"

/* Holds the goal against the student's exploration. If it is not met, appends what is lacking. */
bool goal_test(session *shell, lesson_line goal, text *lack, failure *error);

/* Reads the number that a text begins with. With `is_whole` nothing may follow it. */
bool number_at(const char *words, bool is_whole, double *value);
