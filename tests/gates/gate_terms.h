/* Explorations of Boolean terms, which start in phase 2. */
#pragma once

#include "tests/support/testing.h"

#include "engine/base/file.h"
#include "tests/support/exploring.h"
#include "tests/support/program.h"

static inline exploration *start_on_terms(const char *terms, const char *settings) {
    failure error;
    const char *path = scratch_path("terms.expr");
    require_success(file_write(path, terms, strlen(terms), &error), error);
    return exploring_start(path, settings);
}

static inline exploration *finish_terms(const char *terms, const char *settings) {
    failure error;
    exploration *run = start_on_terms(terms, settings);
    require_success(exploration_finish(run, &error), error);
    return run;
}
