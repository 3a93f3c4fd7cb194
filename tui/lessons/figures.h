/* The figures of a lesson, such as {gates}, which the engine works out when they are wanted. */
#pragma once

#include "tui/lessons/course.h"

/* Appends `source` with each {figure} replaced by its value. */
bool figures_expand(text *out, session *shell, const char *source, failure *error);
