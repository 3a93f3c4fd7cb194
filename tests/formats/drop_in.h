/* Takes a Verilog module through the whole program, as its designer would. */
#pragma once

#include "engine/formats/source.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#include <unistd.h>

/* Any circuit meets this target, so no time goes into the search for depth. */
#define SHORT_SEARCH "delay-target=1000"
#define FULL_SEARCH "delay-target=none"

static inline const char *drop_in_path(void) {
    return scratch_path("result.v");
}

static inline outcome run_drop_in(const char *original, const char *setting, const char *search) {
    unlink(drop_in_path());
    return OPTIMULT(original, "--set", setting, "--set", search, "--json", "-o", drop_in_path());
}

/* Fails the test unless the result is proved and Icarus Verilog finds it the same as the original.
 * Frees the outcome. */
static inline void expect_replaced(const char *original, outcome ran) {
    if (ran.status)
        fail_test("%s: %s", original, ran.errors);
    const char *proof = field_string(outcome_reply(&ran, -1), "proof");
    if (strcmp(proof, "formal") != 0 && strcmp(proof, "exhaustive") != 0)
        fail_test("%s: the proof is only '%s'", original, proof);
    outcome_free(&ran);
    failure error;
    design *shape = design_load(original, NULL, NULL, &error);
    require_success(shape, error);
    expect_same_in_icarus(shape, original, drop_in_path());
    design_free(shape);
}

static inline const char *expect_drop_in(const char *original, const char *setting,
                                         const char *search) {
    expect_replaced(original, run_drop_in(original, setting, search));
    return drop_in_path();
}
