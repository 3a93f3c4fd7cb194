/* Why two terms are equal, as a chain of rule applications that can be checked one by one. */
#pragma once

#include "engine/services/debugger/subject.h"

typedef enum {
    LINK_RULE,     /* one application, at the top of the term: a claim for each equality it read */
    LINK_OPERANDS, /* the same operator over other operands: a claim for each that differs */
    LINK_ROUND,    /* what one round did to an output: one claim */
    LINK_SPLIT,    /* from a finished word to one of its bits */
} link_kind;

typedef struct {
    link_kind kind;
    term_id from, to;
    origin cause;                      /* of a rule; a round's last iteration */
    bool right_to_left;                /* `from` is the rule's right side */
    uint32_t bit;                      /* of a split */
    uint32_t first_claim, claim_count; /* in the explanation's `supports` */
    bool is_aside; /* it is part of the chain, but does nothing to the bit that is asked about */
} chain_link;

/* That two terms are equal, and the links that lead from one to the other. */
typedef struct {
    term_id from, to;
    uint32_t first_link, link_count;
} claim;

/* Claims are shared, and form no cycle; the first is the whole. Outside plain mode, terms that
 * differ only in the order of commutative operands count as the same. Starts zeroed. */
typedef struct {
    term_store terms;
    ARRAY(claim) claims;
    ARRAY(chain_link) links;
    id_list supports;
    bool is_cut; /* it grew too long, so the deepest claims have no links */
    /* If it is about one bit: that bit, or its word while it has no term of its own; and how many
     * columns of the word matter to it. Else `columns` is 0. */
    term_id subject;
    uint32_t columns;
} explanation;

void explanation_free(explanation *story);

/* Explains the equality in the latest graph that shows it. If none does, leaves `story` with no
 * claims and appends why to `denial`. */
bool explain_equality(exploration *run, subject first, subject second, explanation *story,
                      text *denial, failure *error);

/* Explains how an output bit came from the specification to its form in the best design; in plain
 * mode, how its word came to the smallest term. */
bool explain_output(exploration *run, uint32_t bit, explanation *story, failure *error);

/* The same for any bit that a best design has had, which is a term of the design's store. */
bool explain_signal(exploration *run, term_id signal, explanation *story, failure *error);
