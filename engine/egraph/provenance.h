/* Which rule and iteration made each node and union, and the whole graph as plain lists. */
#pragma once

#include "engine/egraph/egraph.h"

typedef uint32_t rule_id;

enum {
    RULE_LIMIT = 0x7ff0,
    RULE_INPUT,      /* it was there when the graph was initialised */
    RULE_CONGRUENCE, /* the nodes have one label and equal children */
    RULE_UNRECORDED, /* provenance is off */
};

typedef struct {
    rule_id rule;
    uint32_t iteration;
    bool reversed; /* a two-way rule, applied right to left */
} origin;

/* A union of two classes. For a rule, `left` is the node that it matched and `right` is the root
 * node of its right side, or the class that a bare variable was bound to. */
typedef struct {
    node_id left, right;
    origin cause;
} equality;

typedef ARRAY(equality) equality_list;

typedef struct {
    symbol label;
    uint32_t first_child, child_count; /* in the image's `children`; each is an older id */
    origin cause;
} node_image;

/* Every node that was ever added, by id, with the children that it was added with, and the unions
 * in order of iteration; they form a spanning forest of the classes. Without provenance the
 * children and unions are some that give the same graph. */
typedef struct {
    ARRAY(node_image) nodes;
    id_list children;
    equality_list equalities;
} egraph_image;

origin egraph_origin(const egraph *graph, node_id node);

enum { UNIONS_NOTED = 1 << 14 };

/* Appends the unions that rules made in an iteration, in order: one for each match that fired.
 * Without provenance only the last iteration's are known, up to UNIONS_NOTED of each rule's. */
void egraph_rewrites_of(const egraph *graph, uint32_t iteration, equality_list *out);

/* Overwrites `out`. The graph must be rebuilt. */
void egraph_export(const egraph *graph, egraph_image *out);
void egraph_image_free(egraph_image *image);

/* Fills an empty graph, calling its analysis, so that it has the ids of the exported one and
 * behaves as that would. Returns false for an image that is malformed or that the analysis refuses.
 */
bool egraph_import(egraph *graph, const egraph_image *image);
