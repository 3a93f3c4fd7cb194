/* The arrays of the chosen design that are ready to be reduced: what a rule that places compressors
 * or a final adder works on. */
#pragma once

#include "engine/phases/arrays/plan.h"
#include "engine/rules/phase.h"

extern const phase_policy arrays_policy;
extern const rule_group array_rules;

/* A word that the design reads bit by bit, and whose pick is an array of finished bits. */
typedef struct {
    node_id node;  /* the word's pick: what a rule matches */
    node_id array; /* the same or, if that is a `trunc`, the pick of its operand */
    bit_heap heap; /* as wide as the word; each column is in order of arrival, constants first */
    word_deadline deadline;
    const reduction_plan *plan; /* NULL if the picks follow no plans */
    uint32_t stage;             /* how many of that plan's stages have made it */
    bit_heap origin;            /* the array that the plan is for, until it is two rows */
    ARRAY(bit_heap) rivals;     /* once it is: the rows of other trees that are as fast */
} array_site;

typedef ARRAY(array_site) site_list;

/* How the picks choose among the unfinished forms of a word. */
typedef enum {
    FOLLOW_PLANS,    /* by the delay and gates of the best plan to finish each */
    FOLLOW_RIPPLE,   /* by the delay of finishing each greedily with half and full adders */
    FOLLOW_PROGRESS, /* by how few bits are left in the low columns */
} pick_order;

/* The `details` of a phase 1 extraction. */
typedef struct {
    pick_order order;
    site_list sites;      /* with a column of two bits or more */
    site_list loose_rows; /* one bit high, but not written as a row of bits */
    id_list pinned;       /* the classes that a form has to keep */
} array_details;

void site_free(array_site *site);
void array_details_free(void *details);

/* Those of `now->chosen`, which owns them. */
const array_details *array_details_of(const graph_view *now);
const site_list *array_sites(const graph_view *now);

/* Offers a heap as equal to the site modulo 2^width, as a row of sums under a `trunc` where it
 * could overflow. Returns false when the search should end. */
bool site_propose(const array_site *site, const bit_heap *heap, proposals *offers);
