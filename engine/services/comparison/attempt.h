/* What a person has done in an exploration, for judging a lesson's task. */
#pragma once

#include "engine/flow/inspect.h"

typedef struct {
    uint32_t moves;    /* iterations */
    uint32_t placed;   /* those that put one adder in the array */
    uint32_t rewrites; /* those that made one numbered match */
    uint32_t built_in; /* those in which a built-in rule fired */
} move_census;

/* From an iteration up to the present. */
move_census moves_since(const exploration *run, uint32_t iteration);

/* Those that an iteration of the history ran under. */
const options *options_at(const exploration *run, uint32_t iteration);

/* Equal for explorations of one specification that had one best design at that iteration. */
uint64_t fingerprint_at(const exploration *run, uint32_t iteration);
