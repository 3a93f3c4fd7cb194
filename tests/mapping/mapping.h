/* What the tests of phase 3 share. */
#pragma once

#include "tests/support/testing.h"

#include "tests/support/made_library.h"
#include "tests/support/program.h"

#define MAPPED(...) IN_SCRATCH("--map", "--set", "effort=low", __VA_ARGS__)

static inline double field_real(const json_t *object, const char *name) {
    require(json_is_number(json_object_get(object, name)));
    return json_number_value(json_object_get(object, name));
}

static inline bool scratch_has(const char *name, const char *part) {
    char *contents = file_contents(scratch_path(name));
    bool has = strstr(contents, part);
    free(contents);
    return has;
}

/* Frees the outcome, and returns a figure of its last reply. */
static inline double last_figure(outcome ran, const char *name) {
    expect_status(&ran, 0);
    double figure = field_real(outcome_reply(&ran, -1), name);
    outcome_free(&ran);
    return figure;
}
