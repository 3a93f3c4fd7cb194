/* A slow matcher that shows its work: which node each part of a pattern took, and where each
 * attempt broke down. It reads a graph through callbacks, so it can search a graph's past too. */
#pragma once

#include "engine/rules/rule_syntax.h"

/* A place is an operand, which stands for a class; a candidate is a node that it could be. */
typedef struct {
    /* The candidates of a place, one per call and then NO_ID. `*cursor` starts at 0. */
    uint32_t (*next_candidate)(const void *context, uint32_t place, uint32_t *cursor);
    symbol (*label)(const void *context, uint32_t candidate);
    id_span (*places)(const void *context, uint32_t candidate);
    bool (*same)(const void *context, uint32_t first_place, uint32_t second_place);
} fitting_space;

typedef enum {
    MISFIT_LABEL,    /* the place has no candidate with the part's label */
    MISFIT_LENGTH,   /* the candidate has too few or too many operands */
    MISFIT_VARIABLE, /* the variable is bound to another class */
    MISFIT_REST,     /* the rest is bound to other operands than the candidate has there */
} misfit_kind;

typedef struct {
    misfit_kind kind;
    uint32_t part;
    uint32_t where; /* a place for a label or a variable, and otherwise a candidate */
} misfit;

/* What a search shares with those that are started from its `found`. */
typedef struct {
    const fitting_space *space;
    const void *context;
    uint32_t commutative; /* the operators whose operands may be taken in any order */
    uint64_t effort;      /* left; at 0 every search fails */
    uint32_t bound;       /* a mask of variables */
    id_span bindings[PATTERN_VARIABLE_LIMIT];
} fitter;

typedef struct fitting fitting;
struct fitting {
    fitter *shared;
    const pattern *shape;
    bool (*found)(fitting *self);               /* true ends the search */
    void (*missed)(fitting *self, misfit miss); /* may be NULL */
    void *context;

    uint32_t score;                      /* how much of the pattern fits so far */
    uint32_t taken[PATTERN_PART_LIMIT];  /* by part: a node's candidate, or a variable's place */
    uint32_t offset[PATTERN_PART_LIMIT]; /* by part: which operand of its parent that is */
};

/* Tries the pattern with its root at one candidate, or at that place if it is a bare variable.
 * Returns whether `found` ended the search. */
bool fitting_search(fitting *self, uint32_t root);

/* For searching a rebuilt graph, whose places are classes and whose candidates are nodes. */
fitter graph_fitter(const egraph *graph, uint64_t effort);
