/* Cuts: small sets of classes that a class is a function of, with that function. */
#pragma once

#include "engine/logic/cells/truth.h"
#include "engine/phases/gates/pin.h"

typedef struct {
    truth function;
    uint64_t filter;                  /* a bit for each leaf, by its id modulo 64 */
    class_id leaves[TRUTH_VARIABLES]; /* ascending */
    uint32_t count;
    float load; /* no circuit on the leaves beats a balanced tree, whose delay grows with this */
} cut;

typedef struct {
    const cut *items;
    uint32_t count;
} cut_span;

typedef struct {
    const selection *timing; /* says which classes are only inverters */
    const delay *arrival;    /* by class */
    ARRAY(cut) cuts;
    uint32_t *first; /* by class */
    uint8_t *count;
} cut_store;

cut_store cut_store_create(const selection *timing, const delay *arrival);
void cut_store_free(cut_store *store);

/* Finds a class's cuts from the stored ones of the operands of some of its two-input gates, and
 * keeps those of each size whose leaves are earliest. They are valid until the next call. */
cut_span cuts_enumerate(cut_store *store, class_id owner, const choice *const *gates,
                        uint32_t gate_count);
