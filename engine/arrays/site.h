/* The arrays of the chosen design that are ready to be reduced: what a rule that places compressors
 * or a final adder works on. */
#ifndef ENGINE_ARRAYS_SITE_H
#define ENGINE_ARRAYS_SITE_H

#include "engine/arrays/heap.h"

/* A word that the design reads bit by bit, and whose pick is an array of finished bits with a
 * column of two or more. */
typedef struct {
    node_id node;  /* the word's pick: what a rule matches */
    bit_heap heap; /* as wide as the word; each column is in order of arrival, constants first */
} array_site;

typedef ARRAY(array_site) site_list;

/* The sites under `now->chosen`, which owns them. */
const site_list *array_sites(const scene *now);

/* Offers a heap as equal to the site modulo 2^width, as a row of sums under a `trunc` where it
 * could overflow. Returns false when the search should end. */
bool site_propose(const array_site *site, const bit_heap *heap, proposals *offers);

#endif
