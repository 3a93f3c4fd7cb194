/* Sets the classic architectures beside the optimiser, each explored afresh on the same design. */
#pragma once

#include "engine/services/comparison/census.h"

typedef struct {
    const char *ruleset, *adder; /* as the options spell them */
    bool finished;               /* it reached gates; the figures count only if it did */
    tree_census tree;
    uint32_t gates;
    depth_profile profile;
} contestant;

typedef struct {
    ARRAY(contestant) entries; /* the optimiser, then each tree with each final adder */
    options settings;          /* that the exploration had */
    word_list own_design; /* its best design if its run was over, which the optimiser's entry is */
} contest;

/* The exploration keeps the result until its options or its finished design change. NULL on
 * failure. */
const contest *contest_hold(exploration *run, failure *error);
/* The kept result, or NULL if there is none that still holds. */
const contest *contest_result(const exploration *run);
