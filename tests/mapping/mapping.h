/* What the tests of phase 3 share. */
#pragma once

#include "tests/support/testing.h"

#include "tests/support/made_library.h"
#include "tests/support/program.h"

#include <math.h>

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

/* Runs OpenSTA on cells.v in the scratch folder. */
static inline outcome opensta_run(const char *library, const char *module, const char *commands) {
    text script = {0};
    text_format(&script, "read_liberty %s\nread_verilog cells.v\nlink_design %s\n%s\n", library,
                module, commands);
    outcome ran = tool_run(
        scratch_path(""), NULL,
        ARGUMENTS("sta", "-no_splash", "-exit", scratch_file("time.tcl", text_string(&script))));
    if (strstr(ran.errors, "Error") || strstr(ran.output, "Error"))
        fail_test("%s%s", ran.output, ran.errors);
    array_free(&script);
    return ran;
}

static inline void expect_close(double ours, double theirs) {
    if (ours <= 0 || fabs(ours / theirs - 1) > 0.005)
        fail_test("our timer gives %g ps, and OpenSTA %g", ours, theirs);
}

/* Frees the outcome, and returns a figure of its last reply. */
static inline double last_figure(outcome ran, const char *name) {
    expect_status(&ran, 0);
    double figure = field_real(outcome_reply(&ran, -1), name);
    outcome_free(&ran);
    return figure;
}
