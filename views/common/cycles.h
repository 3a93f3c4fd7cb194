/* In which cycle of a pipeline each signal is made. */
#pragma once

#include "engine/flow/inspect.h"

/* By position in the cone; the cycle is 0 where the pipeline has no such signal. NULL unless
 * `latency` or `retime` has cut the best design. The caller frees it. */
signal_stage *stages_of_cone(const exploration *run, const term_cone *cone);
