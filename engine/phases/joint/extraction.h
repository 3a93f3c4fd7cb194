/* The cost model of both phases as one: sums left, then adder cells left, then delay and gates. */
#pragma once

#include "engine/rules/phase.h"

/* The phase's `extract`: phase 1's choice of each word's form, over phase 2's choice of each bit's.
 */
void joint_extract(const round_context *round, extraction *out);

/* The round as phase 2's cost model is to see it: in a stage that never changes. */
round_context as_gates_round(const round_context *round);
