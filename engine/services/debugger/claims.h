/* Works out the claims of an explanation from the provenance of one graph. */
#pragma once

#include "engine/services/debugger/explain.h"

/* Adds the claim that two subjects, which the graph of `at` holds in one class, are equal, and then
 * all that it rests on. */
bool claims_add(exploration *run, const moment *at, const subject ends[2], explanation *story,
                failure *error);
