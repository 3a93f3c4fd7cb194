/* In which cycle of a pipeline each signal is made. */
#pragma once

#include "engine/flow/inspect.h"

/* By position in the cone, from 1; 0 where the pipeline has no such signal. NULL unless `latency`
 * has cut the best design. The caller frees it. */
uint32_t *cycles_of_cone(const exploration *run, const term_cone *cone);
