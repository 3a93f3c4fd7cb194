/* A graph's provenance, indexed to say when two nodes became equal and through which unions.
 * Time counts unions: the one at index i of the image happens at time i + 1. */
#pragma once

#include "engine/egraph/provenance.h"

#define NEVER_JOINED UINT32_MAX

typedef struct {
    node_id leader; /* a union-find with no path compression, so that it keeps its past */
    uint32_t linked_at, size;
    uint32_t edge;        /* the union that leads toward the root of the proof forest, or NO_ID */
    node_id first_member; /* the nodes that end up in one class, in ascending order */
    node_id next_member;
} ledger_entry;

typedef struct {
    egraph_image image;
    ledger_entry *entries; /* by node */
} ledger;

/* Takes over an image that has provenance. */
ledger ledger_create(egraph_image image);
void ledger_free(ledger *past);

/* The children that a node was added with. */
id_span ledger_children(const ledger *past, node_id node);

/* The time at which two nodes came into one class: 0 for a node and itself. */
uint32_t ledger_joined(const ledger *past, node_id first, node_id second);

/* A union, and the way in which a path crosses it. */
typedef struct {
    uint32_t time;
    node_id from, to;
    origin cause;
    bool backwards; /* from the union's right to its left */
} crossing;

typedef ARRAY(crossing) crossing_list;

/* Appends the unions that lead from one node to another of its class. */
void ledger_path(const ledger *past, node_id from, node_id to, crossing_list *out);
