/* Compiles a pattern and finds its matches in a snapshot, a batch at a time. Private to the e-graph
 * core. */
#pragma once

#include "engine/egraph/pattern.h"
#include "engine/egraph/snapshot.h"

enum {
    MATCH_BATCH = 128,
    /* The cells of a match's row. */
    ROW_NODE = 0,
    ROW_OWNER,
    ROW_VARIABLES,
};

/* Matches as rows of `width` cells. A variable's cell holds its class; a rest's holds a place in
 * `runs`, where its length is followed by its classes. */
typedef struct {
    uint32_t width, count;
    uint32_t passed_over;      /* in a batch: matches with no fresh node, which have no row */
    uint32_t variables, rests; /* a bit for each number that the pattern uses as one */
    uint32_t longest_run;      /* no rest is longer */
    id_list cells, runs;
} match_table;

HOT const uint32_t *match_row(const match_table *table, uint32_t index) {
    return table->cells.items + (size_t)index * table->width;
}

/* What a row binds a variable or a rest to; empty if the pattern has no such number. */
id_span match_binding(const match_table *table, const uint32_t *row, uint32_t variable);
match match_at(const match_table *table, uint32_t index);
/* Appends one row of `source`, whose pattern is that of any rows already in `table`. */
void match_table_add(match_table *table, const match_table *source, uint32_t index);
void match_table_free(match_table *table);

typedef struct {
    const snapshot *view;
    const uint8_t *focus; /* by class, or NULL */
    cancel_flag cancel;
    /* Takes up to MATCH_BATCH matches, and returns false to end the search. */
    bool (*take)(const match_table *batch, void *context);
    void *context;
    bool only_fresh; /* which leaves the other matches in the same batches */
} match_request;

/* False if `take` ended the search, or it was
 * cancelled. */
bool matcher_run(const pattern *shape, const match_request *request);
/* The same, but a large search runs ahead on a second thread. `take` is called on this one. */
bool matcher_run_ahead(const pattern *shape, const match_request *request);
