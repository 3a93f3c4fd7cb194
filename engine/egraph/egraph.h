/* An e-graph: nodes, hash-consed and grouped into classes of equals.
 *
 * Node ids count up from 0 in order of creation and are never reused. A class is named by the id of
 * its oldest node, so a table indexed by id serves nodes and classes alike. When congruence makes
 * two nodes the same, the older one stays live. */
#pragma once

#include "engine/base/array.h"
#include "engine/egraph/symbol.h"

typedef uint32_t node_id;
typedef uint32_t class_id;
#define NO_ID UINT32_MAX

typedef struct egraph egraph;

typedef struct {
    uint32_t
        commutative; /* bit i set: operator i's children are kept sorted and match in any order */
    bool provenance; /* record the origin of each node and union */
} egraph_settings;

/* Keeps facts about classes up to date. */
typedef struct {
    /* Called for each new node, which is at that point alone in its class. */
    void (*make)(void *context, const egraph *graph, node_id node);
    /* Called before two classes become one, named `kept`. False refuses the union as unsound. */
    bool (*merge)(void *context, class_id kept, class_id absorbed);
    void *context;
} egraph_analysis;

egraph *egraph_create(egraph_settings settings);
/* The copy has no analysis until one is attached. */
egraph *egraph_copy(const egraph *graph);
void egraph_free(egraph *graph);
void egraph_attach(egraph *graph, egraph_analysis hooks);
egraph_settings egraph_get_settings(const egraph *graph);

/* Returns the class of the node, adding it as an input if it is new. */
class_id egraph_add(egraph *graph, symbol label, id_span children);
/* Declares two nodes equal, as an input. False if the analysis refuses. */
bool egraph_union(egraph *graph, node_id left, node_id right);
/* Restores congruence. The queries below need it after any addition or union. */
void egraph_rebuild(egraph *graph);

/* The class of any node, live or not, or the present name of a class. Valid at any time. */
class_id egraph_find(const egraph *graph, node_id node);
/* Valid at any time. The children are canonical when the node is live in a rebuilt graph, or new.
 * A span lasts until the graph changes. */
symbol egraph_symbol(const egraph *graph, node_id node);
id_span egraph_children(const egraph *graph, node_id node);

/* The live node with that label and children, or NO_ID. */
node_id egraph_lookup(const egraph *graph, symbol label, id_span children);
/* Every class, and the live nodes of one, each in ascending order. */
id_span egraph_classes(const egraph *graph);
id_span egraph_class_nodes(const egraph *graph, class_id owner);

uint32_t egraph_node_count(const egraph *graph); /* live nodes */
uint32_t egraph_id_limit(const egraph *graph);   /* one more than the newest id */
size_t egraph_bytes(const egraph *graph);

/* Returns the first broken invariant of a rebuilt graph, or NULL. */
const char *egraph_check(const egraph *graph);
