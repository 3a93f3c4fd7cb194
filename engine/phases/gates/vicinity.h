/* The signals that a gate could be rebuilt from, with their truth tables: over all the inputs in a
 * small design with exhaustive signatures, and otherwise over a cut of a few signals below the
 * gate. */
#pragma once

#include "engine/phases/gates/circuit.h"

typedef struct {
    uint64_t sample; /* 64 scattered rows of the table, the same for every signal */
    const uint64_t *table;
    pin bit;
} divisor;

typedef struct {
    uint32_t lanes; /* of each table */
    divisor target;
    uint32_t own_gates;      /* that only the target needs, itself included */
    ARRAY(divisor) divisors; /* none depends on the target */

    gate_circuit *circuit;
    bool is_global;
    divisor *signals; /* by position */
    uint8_t *marks;   /* by position */
    id_list members, leaves, owned;
    uint64_t *tables, *sample_masks;
} vicinity;

vicinity vicinity_create(const graph_view *now, gate_circuit *circuit);
void vicinity_free(vicinity *view);

/* Moves the vicinity to a gate. Its divisors settle by `latest`; with `spare_own` they leave out
 * the gates that only the target needs. */
void vicinity_move(vicinity *view, uint32_t position, delay latest, bool spare_own);
