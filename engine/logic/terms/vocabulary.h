/* The names that the screen gives to terms, which messages print and commands read: `S3`,
 * `FA5.carry`, `r[4]`. See names.h for how they are used. */
#pragma once

#include "engine/logic/terms/term.h"

typedef enum {
    NAME_NONE,
    NAME_ALIAS,  /* read, but never printed */
    NAME_SHORT,  /* printed where the term does not fit */
    NAME_PROPER, /* printed in place of the term */
} name_rank;

/* A hash of each term's structure, whatever its store and the order of commutative operands. */
typedef ARRAY(uint64_t) outline_table;

/* `known` belongs to that store, and starts zeroed. */
uint64_t term_outline(outline_table *known, const term_store *terms, term_id term);
uint64_t node_outline(symbol label, const uint64_t *operands, uint32_t count);

typedef struct {
    char *name;
    term_id term; /* in the design's store */
    name_rank rank;
} named_term;

typedef struct {
    ARRAY(named_term) entries; /* where names or terms repeat, the first counts */
    id_table printed;          /* those that are, by outline */
    outline_table outlines;    /* of the design's store */
    uint64_t edition;          /* for whoever fills it, to tell whether it is up to date */
    bool has_cells;            /* library cells are operators that commands may name */
    /* Plain mode: no name is printed, as operands keep their order; and any unknown name is
     * foreign. */
    bool is_plain;
    id_list defined; /* the user's operators; of those with one name, the last counts */
    /* Optional: the term of a class of the present e-graph, or NO_TERM. */
    term_id (*class_term)(void *context, uint32_t number);
    void *context;
} vocabulary;

void vocabulary_add(vocabulary *names, const term_store *terms, const char *name, term_id term,
                    name_rank rank);

/* The entry to print for a term with that outline, or NULL. */
const named_term *vocabulary_find(const vocabulary *names, uint64_t outline);

/* Forgets the entries. */
void vocabulary_clear(vocabulary *names);
void vocabulary_free(vocabulary *names);
