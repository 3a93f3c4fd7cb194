/* The cuts of each class whose leaves are earliest. A cut's `load` grows with the delay of a
 * balanced tree on its leaves, which no circuit on them beats. */
#pragma once

#include "engine/logic/terms/cut.h"
#include "engine/phases/gates/pin.h"

typedef struct {
    const selection *timing; /* says which classes are only inverters */
    const delay *arrival;    /* by class */
    cut_list cuts;
    uint32_t *first; /* by class */
    uint8_t *count;
} cut_store;

cut_store cut_store_create(const selection *timing, const delay *arrival);
void cut_store_free(cut_store *store);

/* Finds a class's cuts from the stored ones of the operands of some of its two-input gates, and
 * keeps those of each size whose leaves are earliest. They are valid until the next call. */
cut_span cuts_enumerate(cut_store *store, class_id owner, const choice *const *gates,
                        uint32_t gate_count);
