/* Adds the right sides of matches to a graph, within an iteration's limits. Private to the e-graph
 * core. A match whose right side was in its class when the iteration began changes nothing. */
#pragma once

#include "engine/egraph/matcher.h"
#include "engine/egraph/offers.h"
#include "engine/egraph/rewrite.h"

/* One rule, in one direction, at work on a graph. */
typedef struct {
    egraph *graph;
    const iteration_plan *plan;
    origin cause;
    rule_tally *tally;
    iteration_result *result; /* its outcome is ITERATION_GREW until something ends the iteration */
} application;

typedef ARRAY(offer) offer_list;

/* Both return false, with the outcome set, if the iteration is to end. */
bool apply_matches(const application *work, const pattern *right, const match_table *matches);
bool apply_offers(const application *work, const proposals *offers, const offer_list *made);

/* The limit that the graph has reached, or ITERATION_GREW. */
iteration_outcome limit_reached(const egraph *graph, const iteration_plan *plan);
/* False, with the outcome set, at a limit or once cancelled. */
bool application_may_go_on(const application *work);
/* Ends the iteration as unsound. */
void application_blame(const application *work, node_id matched);
