/* Compares a design at any stage with its specification, by simulating both as terms. */
#pragma once

#include "engine/base/failure.h"
#include "engine/logic/terms/design.h"

/* Tries every input, or else seeded samples. Fails with the inputs on which they differ. */
bool words_match_specification(const design *target, const word_list *words, bool exhaustive,
                               cancel_flag cancel, failure *error);
