/* Phase 2's cost model: the fastest form of every class, and the design to keep. */
#ifndef ENGINE_GATES_SURVEY_H
#define ENGINE_GATES_SURVEY_H

#include "engine/gates/network.h"

typedef struct {
    network net;
    /* Least delay, then least size with every fan-out taken as one. Its required times are those
     * of the next level to gain, so a class that matters is late. */
    selection fastest;
    /* The smallest design found for the best deadlines that the area limit allows. */
    selection kept;
} gate_survey;

/* The phase's `extract`. */
void survey_extract(const scene *now, extraction *out);

/* The survey of the scene's graph. NULL in another phase, or while the design has adder cells. */
const gate_survey *survey_of(const scene *now);

/* Whether a class of the fastest design stands in the way of the next level. */
static inline bool is_late(const selection *fastest, class_id owner) {
    return fastest->arrival[owner] > fastest->required[owner];
}

#endif
