/* Takes a user's rule from one rulebook to another, by way of its text. */
#pragma once

#include "engine/flow/exploration.h"

/* Loads a rule with the name, definition, summary, phases and place of `original`, checking it
 * again, and returns it. NULL if it makes no sense for this design. */
rule *rule_copy(exploration *run, const rule *original, bool is_compressor, failure *error);
