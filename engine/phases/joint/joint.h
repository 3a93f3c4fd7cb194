/* Phases 1 and 2 as one, for `phases=1`: the rules of both in one graph, under one cost model. */
#pragma once

#include "engine/rules/phase.h"

/* Its state is that of `arrays_policy`, so that the option may change in the middle of a round. */
extern const phase_policy joint_policy;
