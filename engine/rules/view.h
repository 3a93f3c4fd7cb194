/* An e-graph with what is known of its classes: all that guards, queries and messages need. */
#pragma once

#include "engine/base/failure.h"
#include "engine/egraph/proposal.h"
#include "engine/logic/mapped/mapped.h"
#include "engine/logic/terms/analysis.h"
#include "engine/logic/terms/delay.h"
#include "engine/logic/terms/design.h"

typedef struct phase_policy phase_policy;

/* A class's best node under the phase's cost model. The picks form no cycle. */
typedef struct {
    node_id node;        /* NO_ID if the class has no usable node */
    delay arrival;       /* of its latest bit; an estimate while `unfinished` */
    uint32_t size;       /* the cost model's measure of area */
    uint32_t unfinished; /* 0 for a bit, or a row of bits, that has no arithmetic under it */
} pick;

typedef struct extraction extraction;
struct extraction {
    ARRAY(pick) picks;     /* by class */
    ARRAY(uint8_t) focus;  /* by class: where pattern rules may match; empty for everywhere */
    delay_list bit_delays; /* of each output bit under these picks, estimated where unfinished */
    uint64_t unfinished;   /* the work left: 0 when the picks reach the phase's target form */
    mapped_netlist *cells; /* in phase 3: the picks with their sizes, buffers and clones */
    const phase_policy *maker;
    void *details; /* of the maker's own type: what else its cost model keeps for its rules */
    size_t details_bytes;
    extraction *beside; /* where two phases run as one: has the details of the second */
};

/* A design taken out of the graph. */
typedef struct {
    word_list words;
    delay_list delays; /* of each output bit, in the exploration's delay model */
    uint32_t gates;
    uint64_t unfinished;
    mapped_netlist *cells; /* NULL unless it is made of a library's cells, which `words` then are */
} solution;

typedef struct {
    const design *target;
    const delay_model *model;
    const egraph *graph;      /* rebuilt */
    const analysis *facts;    /* NULL in plain mode, as is `chosen` */
    const extraction *chosen; /* of this graph; NULL while it is being computed */
    id_span roots;            /* the output words' classes */
    id_span widths;           /* of each root */
    cancel_flag cancel;       /* once raised, any result is thrown away, so return early */
} graph_view;

/* The details of the view's extraction if that phase made it; else NULL. */
static inline const void *view_details(const graph_view *view, const phase_policy *maker) {
    const extraction *part = view->chosen;
    while (part && part->maker != maker)
        part = part->beside;
    return part ? part->details : NULL;
}

solution solution_copy(const solution *original);
void solution_free(solution *found);
/* The delay of its latest bit, and the sum over all bits. */
delay solution_delay(const solution *found);
int64_t solution_total_delay(const solution *found);

/* Adds terms to a graph, and appends the class of each word to `roots`. Does not rebuild. */
void graph_add_words(egraph *graph, const term_store *terms, const word_list *words,
                     id_list *roots);

/* A class's pick, or else its oldest node. */
node_id class_representative(const egraph *graph, const extraction *chosen, class_id owner);

/* Appends to `out` the term that the picks make of each class in `owners`. With no picks (NULL), or
 * at a class that has none, a class's oldest node stands for it. */
void graph_terms(const egraph *graph, const extraction *chosen, id_span owners, term_store *terms,
                 id_list *out);

/* The live node of each term of a cone, by position, or NO_ID. The caller frees it. */
node_id *graph_find_cone(const egraph *graph, const term_store *terms, const term_cone *cone);
/* The class that holds a term, or NO_ID. */
class_id graph_find_term(const egraph *graph, const term_store *terms, term_id term);

/* Drafts each term of a cone, with `inputs`, unless that is NULL, in the place of the input bits.
 * The caller frees the parts, which are by position. */
part_id *draft_cone(proposals *offers, const term_store *terms, const term_cone *cone,
                    const part_id *inputs);

static inline part_id draft_constant(proposals *offers, uint32_t value) {
    return proposal_draft(offers, symbol_make(OP_CONSTANT, value), EMPTY_SPAN);
}
