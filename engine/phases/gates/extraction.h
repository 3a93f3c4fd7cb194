/* Phase 2's cost model: the fastest form of every class, and the design to keep. */
#pragma once

#include "engine/phases/gates/goal.h"
#include "engine/phases/gates/network.h"

extern const phase_policy gates_policy;

typedef struct {
    goal wanted;
    network net;
    /* Least delay, then least size with every fan-out taken as one. Its required times are those
     * of the next level to gain, so a class that matters is late. */
    selection fastest;
    /* The smallest design found for the best deadlines that the area limit allows. */
    selection kept;
} gate_extraction;

/* The phase's `extract` and `free_details`. */
void gates_extract(const round_context *round, extraction *out);
void gate_extraction_free(void *details);

/* Turns the fastest picks, with no cell under a root, into those to keep, and sets the details. */
void gates_recover_area(const round_context *round, extraction *out);

/* NULL in another phase, or while the design has adder cells. */
static inline const gate_extraction *gate_extraction_of(const graph_view *view) {
    return view_details(view, &gates_policy);
}

/* Whether a class of the fastest design stands in the way of the next level. */
static inline bool is_late(const selection *fastest, class_id owner) {
    return fastest->arrival[owner] > fastest->required[owner];
}
