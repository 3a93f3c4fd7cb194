/* Starts the explorations that the debugger's benchmarks grow. */
#pragma once

#include "engine/base/file.h"
#include "engine/flow/stepper.h"
#include "engine/formats/source.h"

#include <stdio.h>

#define FOLDER "tests/data/saturation/"

static inline void insist(bool succeeded, const failure *error) {
    if (succeeded)
        return;
    fprintf(stderr, "%s\n", error->message);
    exit(EXIT_FAILURE);
}

/* `rules` is a file for plain mode, or NULL for the paper's rules under the analysis. */
static inline exploration *begin_growing(const char *terms, const char *rules,
                                         const char *node_limit, const char *provenance) {
    const char *const chosen[][2] = {{"node-limit", node_limit},
                                     {"iteration-limit", "none"},
                                     {"match-limit", "none"},
                                     {"provenance", provenance},
                                     {"ruleset", "paper"}};
    failure error;
    options settings = options_default(rules != NULL);
    for (uint32_t i = 0; i < COUNT_OF(chosen); i++)
        insist(options_set(&settings, chosen[i][0], chosen[i][1], &error), &error);
    design *target = design_load(terms, NULL, NULL, &error);
    insist(target, &error);
    exploration *run = exploration_create(target, &settings, NULL, &error);
    insist(run, &error);
    text source = {0};
    insist(!rules || (file_read_text(rules, SOURCE_BYTE_LIMIT, &source, &error) &&
                      exploration_load_rules(run, rules, text_string(&source), true, &error)),
           &error);
    array_free(&source);
    return run;
}
