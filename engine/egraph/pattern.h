/* Finds the terms of a graph that have a pattern's shape. */
#pragma once

#include "engine/base/failure.h"
#include "engine/egraph/egraph.h"

enum { PATTERN_VARIABLE_LIMIT = 16, PATTERN_PART_LIMIT = 256 };

typedef enum {
    PATTERN_NODE,     /* a node labelled `value` */
    PATTERN_VARIABLE, /* ?a: any class */
    PATTERN_REST,     /* ?a...: any run of a node's children, perhaps empty */
} pattern_kind;

typedef struct {
    pattern_kind kind;
    uint32_t value;                    /* a symbol, or a variable's number */
    uint32_t first_child, child_count; /* in the pattern's `children` */
    bool is_computed; /* it stands for the number that it comes to, which only a dynamic rule can
                         give */
} pattern_part;

/* A tree whose parts come after their children, so that the root is last. */
typedef struct {
    ARRAY(pattern_part) parts;
    id_list children;
} pattern;

typedef struct {
    class_id owner;
    node_id node; /* the node at the pattern's root */
    /* One class for a variable, any number for a rest. */
    id_span bindings[PATTERN_VARIABLE_LIMIT];
} match;

typedef bool (*match_visitor)(const match *found, void *context);

/* Appends a part and returns its index. */
uint32_t pattern_add(pattern *shape, pattern_kind kind, uint32_t value, id_span children);
id_span pattern_children(const pattern *shape, uint32_t part);
bool patterns_equal(const pattern *left, const pattern *right);
void pattern_free(pattern *shape);

/* Calls `visit` for each match, in class order, until it returns false or `cancel` is raised. The
 * graph must be rebuilt. A bare variable matches each class once, at its oldest node. `found` is
 * valid only during the call. Under a commutative operator the other parts take the children in
 * every distinct order, and the first rest takes all that are left, so that any further rest is
 * empty. A rest that is bound there holds its classes in ascending order. */
void pattern_search(const pattern *shape, const egraph *graph, cancel_flag cancel,
                    match_visitor visit, void *context);

/* The class that holds the pattern under a match's bindings, or NO_ID. */
class_id pattern_lookup(const pattern *shape, const egraph *graph, const match *found);
