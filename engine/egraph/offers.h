/* The inside of a dynamic rule's proposals. Private to the e-graph core. */
#pragma once

#include "engine/egraph/graph.h"
#include "engine/egraph/proposal.h"

typedef struct {
    node_id matched;
    part_id right;      /* NO_ID with a reason */
    const char *reason; /* why the rule rejects the node, or NULL */
    node_id root;       /* of a right side that the graph has, if the rule drafted it; else NO_ID */
} offer;

struct proposals {
    const egraph *graph;
    cancel_flag cancel;
    /* Hears of each offer and rejection, and returns false to close the search. */
    bool (*take)(const proposals *offers, offer made, void *context);
    void *context;

    node_store drafts;
    id_list scratch;
    uint32_t last_found; /* one more than the node that the last draft turned out to be, or 0 */
    const match *found;  /* that the present offer comes from, or NULL */
    bool closed;
};

void proposals_free(proposals *offers);
