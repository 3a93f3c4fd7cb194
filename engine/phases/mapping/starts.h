/* The designs that phase 3 tries as its start: other arrays, trees and final adders. */
#pragma once

#include "engine/rules/phase.h"

typedef enum { START_SEED, START_EARLIER, START_REBUILT } start_source;

typedef struct {
    start_source source;
    uint32_t earlier; /* which of the sources' designs */
    bool uses_adder_cells;
    /* For START_REBUILT; an option that is `auto` here stays as the user has it. */
    int32_t ruleset, array, adder;
    delay xor_delay; /* 0 for the library's */
    uint32_t rival;  /* which of the planner's other trees; 0 for the one that phase 1 chooses */
} start;

/* Each step tries two. */
enum { CHAINS = 2 };

typedef ARRAY(start) start_list;

/* An even number of them, the seed first. */
start_list starts_of(const options *settings, const search_sources *sources);

/* Fills in a zeroed design, unless phase 1 gets stuck on it. */
bool start_design(start chosen, const round_context *round, const search_sources *sources,
                  earlier_design *out);
