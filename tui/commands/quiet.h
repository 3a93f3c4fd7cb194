/* Runs the commands of a lesson's page. */
#pragma once

#include "tui/lessons/course.h"

script_runner run_quietly;

/* Fails, naming `what`, while such commands are running. */
bool check_not_staging(const session *shell, const char *what, failure *error);
