/* What rules, guards and cost models see of an exploration. */
#ifndef ENGINE_RULES_SCENE_H
#define ENGINE_RULES_SCENE_H

#include "engine/egraph/proposal.h"
#include "engine/flow/options.h"
#include "engine/terms/analysis.h"
#include "engine/terms/delay.h"
#include "engine/terms/design.h"

typedef enum { PHASE_DIVIDE, PHASE_ARRAYS, PHASE_GATES, PHASE_COUNT } phase_id;

/* A class's best node under the phase's cost model. The picks form no cycle. */
typedef struct {
    node_id node;        /* NO_ID if the class has no usable node */
    delay arrival;       /* of its latest bit; an estimate while `unfinished` */
    uint32_t size;       /* the cost model's measure of area */
    uint32_t unfinished; /* 0 for a bit, or a row of bits, that has no arithmetic under it */
} pick;

typedef struct {
    ARRAY(pick) picks;     /* by class */
    ARRAY(uint8_t) focus;  /* by class: where pattern rules may match; empty for everywhere */
    delay_list bit_delays; /* of each output bit under these picks, estimated where unfinished */
    uint64_t unfinished;   /* the work left: 0 when the picks reach the phase's target form */
    void *details;         /* whatever else the cost model keeps for the phase's rules */
    size_t details_bytes;
    void (*free_details)(void *details);
} extraction;

/* A design taken out of the graph. */
typedef struct {
    word_list words;
    delay_list delays; /* of each output bit, in the exploration's delay model */
    uint32_t gates;
    uint64_t unfinished;
} solution;

/* What a phase remembers from round to round. It starts zeroed, and is saved with the exploration.
 */
typedef struct {
    int32_t values[8];
} phase_notes;

/* Tables that cost time to compute and never change a result, kept as long as the exploration. */
typedef enum { CACHE_BLOCKS, CACHE_ARRAYS, CACHE_FUNCTIONS, CACHE_CONTEST, CACHE_COUNT } cache_id;

typedef struct {
    void *table; /* NULL until its user fills it in */
    void (*free_table)(void *table);
} cache_slot;

typedef struct {
    const design *target;
    const options *settings;
    const delay_model *model;
    const egraph *graph;      /* rebuilt */
    const analysis *facts;    /* NULL in plain mode, as is `chosen` */
    const extraction *chosen; /* of this graph; NULL while it is being computed */
    id_span roots;            /* the output words' classes; in phase 2, one per output bit */
    id_span widths;           /* of each root */
    phase_id phase;
    uint32_t round;           /* counted from 1 in each phase */
    uint32_t round_iteration; /* iterations done since the graph was initialised */
    const solution *seed;     /* what the graph was initialised with */
    const solution *best; /* the phase's best so far; with no words before its first extraction */
    uint32_t base_gates;  /* of the design that phase 2 began with */
    phase_notes notes;
    cache_slot *caches; /* CACHE_COUNT of them */
    cancel_flag cancel; /* once raised, any result is thrown away, so return early */
    const void *rules;  /* with `enabled`, for `scene_rule_enabled` */
    id_span enabled;
} scene;

/* Whether the rule of that name runs in its phase, so that a plan may count on it. */
bool scene_rule_enabled(const scene *now, const char *name);

void extraction_free(extraction *chosen);

solution solution_copy(const solution *original);
void solution_free(solution *found);
/* The delay of its latest bit, and the sum over all bits. */
delay solution_delay(const solution *found);
int64_t solution_total_delay(const solution *found);

/* Adds terms to a graph, and appends the class of each word to `roots`. Does not rebuild. */
void graph_add_words(egraph *graph, const term_store *terms, const word_list *words,
                     id_list *roots);

/* Appends to `out` the term that the picks make of each class in `owners`. With no picks (NULL), or
 * at a class that has none, a class's oldest node stands for it. */
void graph_terms(const egraph *graph, const extraction *chosen, id_span owners, term_store *terms,
                 id_list *out);

/* The live node of each term of a cone, by position, or NO_ID. The caller frees it. */
node_id *graph_find_cone(const egraph *graph, const term_store *terms, const term_cone *cone);
/* The class that holds a term, or NO_ID. */
class_id graph_find_term(const egraph *graph, const term_store *terms, term_id term);

#endif
