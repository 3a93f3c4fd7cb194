/* How a dynamic rule offers right sides. It only reads the graph, so the same search serves both to
 * apply the rule and to ask what it would do. */
#pragma once

#include "engine/egraph/pattern.h"

typedef struct proposals proposals;

/* A class of the graph or, from DRAFT_BASE up, a node drafted in this search. */
typedef uint32_t part_id;
#define DRAFT_BASE 0x80000000U

static inline bool part_is_draft(part_id part) {
    return part >= DRAFT_BASE;
}

/* Returns the class that has this node already, or else a draft; equal drafts get one id, counting
 * up from DRAFT_BASE. A draft enters the graph only under a proposed right side. */
part_id proposal_draft(proposals *offers, symbol label, id_span children);

symbol proposal_symbol(const proposals *offers, part_id draft);
/* Valid until the next draft. */
id_span proposal_children(const proposals *offers, part_id draft);

/* Offers `right` as equal to the node `matched`. Returns false when the search should end. */
bool propose(proposals *offers, node_id matched, part_id right);

/* Reports a node of the rule's shape that fails its condition. `reason` is a string literal that
 * completes "the rule does not apply here because ...". */
void proposal_reject(proposals *offers, node_id matched, const char *reason);

/* For a rule that has patterns: the match that the next offers and rejections come from. */
void proposals_follow(proposals *offers, const match *found);

/* Whether a long search should give up: it is cancelled, or has all the matches that are wanted. */
bool proposals_closed(const proposals *offers);

/* For drafting outside a search, to learn which of some nodes a graph has. Offers go nowhere. */
proposals *proposals_create(const egraph *graph);
void proposals_destroy(proposals *drafts);
