/* The designs of earlier phases that a phase's search may start from. */
#pragma once

#include "engine/flow/stepper.h"

/* Of the history before a moment. Free it with `sources_free`. */
search_sources sources_before(exploration *run, const moment *at, const rule_context *rules);
void sources_free(search_sources *sources);
