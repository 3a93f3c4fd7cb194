/* Has Yosys read a project: with its SystemVerilog front end `read_slang` where it has that and
 * that takes the source, and else with its own parser. */
#pragma once

#include "engine/formats/project/staging.h"

enum { YOSYS_MEBIBYTES = 2048, OLDEST_YOSYS = 23 };

/* How long Yosys may take to read them, which is longer for a large netlist. */
uint32_t yosys_seconds(const project *sources);

typedef struct {
    const project *sources;
    cancel_flag cancel;
    bool is_unlimited; /* in time and memory */
    staging stage;     /* of the last run, with the files that it wrote */
    text warnings;     /* what that run printed, with the staged names */
    text syntax_tree;  /* slang's, as JSON, if that was the front end */
} yosys_job;

void yosys_job_free(yosys_job *job);

/* Appends the version, as "0.23". Fails if it is older than 0.OLDEST_YOSYS. */
bool yosys_check_version(text *version, cancel_flag cancel, failure *error);

/* Appends the sources with their macros expanded; or nothing, if Yosys cannot expand them. */
bool yosys_preprocess(yosys_job *job, text *out, failure *error);

/* The one way in which a design is prepared. `before_flattening` runs on the top module and the
 * modules under it, without processes; `commands` on the top module alone, flat, without
 * assertions and printing, and with constant tables and powers as logic. Neither may hold anything
 * of the user's. */
bool yosys_run(yosys_job *job, const char *before_flattening, const char *commands, failure *error);
