/* Every function of some variables that is at most two gates deep, and searches among their pairs:
 * that is, among the functions that are three deep. */
#pragma once

#include "engine/phases/gates/decompose.h"

enum { CATALOGUE_DEPTH = 2 };

typedef struct {
    /* The shallowest first, then those of fewest gates; each is followed by its complement. */
    ARRAY(truth) functions;
    uint32_t within[CATALOGUE_DEPTH + 1]; /* how many are at most that deep */
    truth rows;                           /* the part of a truth table that does not repeat */
    uint32_t lanes;
    uint64_t
        *holders; /* for each row, `lanes` lanes with a bit for each function that is 1 there */
    int64_t work; /* searches subtract what they spend, and end when none is left */
} catalogue;

/* Returns whether the search should go on. */
typedef bool (*pair_visitor)(decomposition found, void *context);

/* What a pair must give, among the first `count` functions. */
typedef struct {
    truth value, care;
    uint32_t count;
    pair_visitor visit;
    void *context;
} pair_query;

catalogue *catalogue_create(uint32_t variables);
void catalogue_free(catalogue *known);

/* Lists the functions, among the first `count`, that are 1 wherever `ones` is. */
void catalogue_covers(catalogue *known, truth ones, uint32_t count, id_list *out);

/* Visits each pair that answers the query under `gate`. Returns false if it was cut short. */
bool catalogue_pairs(catalogue *known, symbol gate, const pair_query *query);
