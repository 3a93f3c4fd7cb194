/* Takes a Verilog module through the whole program, as its designer would. */
#ifndef TESTS_FORMATS_DROP_IN_H
#define TESTS_FORMATS_DROP_IN_H

#include "engine/formats/source.h"
#include "tests/support/icarus.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

/* Any circuit meets this target, so no time goes into the search for depth. */
#define SHORT_SEARCH "delay-target=1000"
#define FULL_SEARCH "delay-target=none"

/* Fails the test unless the result is proved and Icarus Verilog finds it the same as the original.
 * Returns its path. */
static inline const char *expect_drop_in(const char *original, const char *setting,
                                         const char *search) {
    const char *result = scratch_path("result.v");
    outcome ran = OPTIMULT(original, "--set", setting, "--set", search, "--json", "-o", result);
    if (ran.status)
        fail_test("%s with %s: %s", original, setting, ran.errors);
    const char *proof = field_string(outcome_reply(&ran, -1), "proof");
    if (strcmp(proof, "formal") != 0 && strcmp(proof, "exhaustive") != 0)
        fail_test("%s with %s: the proof is only '%s'", original, setting, proof);
    outcome_free(&ran);
    failure error;
    design *shape = design_load(original, NULL, NULL, &error);
    require_success(shape, error);
    expect_same_in_icarus(shape, original, result);
    design_free(shape);
    return result;
}

#endif
