/* Turns a failed run of Yosys into a message with the user's file and line, and what to do. */
#pragma once

#include "engine/formats/project/project.h"

#define SLANG_YOSYS "a Yosys with read_slang, such as 0.69"

/* Fills in `error` from the exit status and what was printed, and is false. */
bool complain_of_yosys(const project *sources, int status, const char *log, failure *error);

/* Fills in `error` and is true, if the log of `read_slang` has an error with a place. */
bool complain_of_slang(const project *sources, const char *log, failure *error);

/* Where the line begins that `at`, a place in `log`, is on. */
const char *line_start(const char *log, const char *at);
