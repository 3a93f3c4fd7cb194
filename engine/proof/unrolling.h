/* Proves that a circuit whose registers have been placed or moved gives what the first one did.
 * Both are unrolled over time, through those registers, and must then be the same gate for gate. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/xag.h"

typedef struct {
    const design *shape; /* its ports and its storage */
    const xag *circuit;
} clocked_circuit;

/* Fails with FAILURE_CHECK unless each output of `after` is that of `before`, `latency` cycles
 * later, and each register that both have is driven and controlled as it was. */
bool unrolled_agree(clocked_circuit before, clocked_circuit after, uint32_t latency,
                    failure *error);
