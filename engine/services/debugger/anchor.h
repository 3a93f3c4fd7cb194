/* Terms pinned to the nodes of a graph's past, and the rule applications between them.
 *
 * An anchor is a node with a choice of term for each operand. Anchors below the node count are the
 * nodes as they were added. An anchor's time is that of the latest union which its choices rely on;
 * a rule application is only ever given anchors older than itself, so explanations end. */
#pragma once

#include "engine/rules/rule_syntax.h"
#include "engine/services/debugger/ledger.h"

typedef uint32_t anchor_id;

typedef struct {
    node_id node;
    uint32_t time;
    uint32_t first_operand; /* in the set's `operands`, for an anchor that is not a plain node */
    term_id term;           /* NO_TERM until it is asked for */
} anchor;

typedef struct {
    ledger past;
    uint32_t commutative;
    term_store *terms; /* with commutative operands in ascending order */
    ARRAY(anchor) all;
    id_list operands;
} anchor_set;

/* Takes over the image. */
anchor_set anchors_create(egraph_image image, uint32_t commutative, term_store *terms);
void anchors_free(anchor_set *set);

/* Valid until an anchor is added. */
id_span anchor_operands(const anchor_set *set, anchor_id pinned);
term_id anchor_term(anchor_set *set, anchor_id pinned);
/* When the nodes of two anchors became equal. */
uint32_t anchors_joined(const anchor_set *set, anchor_id first, anchor_id second);

/* Fills an empty list with an anchor for each term of a cone, or NO_ID where `graph`, the graph of
 * the image, lacks the term. */
void anchors_locate(anchor_set *set, const egraph *graph, const term_store *source,
                    const term_cone *cone, id_list *pinned);
anchor_id anchor_of_term(anchor_set *set, const egraph *graph, const term_store *source,
                         term_id term);
/* Whether an anchor's operands would have done for `node` before `time`. */
bool anchor_can_be(const anchor_set *set, anchor_id pinned, node_id node, uint32_t time);

/* For two anchors of congruent nodes: sets `partners[i]` to the operand of `second` that goes with
 * operand i of `first`. */
void anchors_pair(const anchor_set *set, anchor_id first, anchor_id second, id_list *partners);

/* Turns `sides`, congruent to the ends of `step`, into the two sides of its union, keeping as much
 * of them as it can. They are instances of the rule's sides under one binding, unless `syntax` is
 * NULL or the search for that binding runs out of effort. */
void anchors_cross(anchor_set *set, crossing step, const rule_syntax *syntax, anchor_id sides[2]);
