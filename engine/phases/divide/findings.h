/* What one iteration's search found for a design that is optimised apart. */
#pragma once

#include "engine/phases/parts/assembly.h"

typedef struct {
    assembly made;                         /* with no words if the design stays as it is */
    id_list lemmas;                        /* that are new */
    const char *sums_wait, *control_waits; /* why each rule has nothing to offer, or NULL */
} apart_findings;
