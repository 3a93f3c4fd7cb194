/* Checks a netlist against its specification, with no help from the e-graph that is not checked
 * too. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/xag.h"

enum { EXHAUSTIVE_PROOF_INPUTS = 24 };

typedef enum { PROOF_NONE, PROOF_SAMPLED, PROOF_FORMAL, PROOF_EXHAUSTIVE } proof_kind;

/* Untrusted hints, as terms in the design's store. */
typedef struct {
    /* The designs that led from the specification to the netlist, in order: what each round began
     * with, and last the one that the netlist was built from. */
    ARRAY(const word_list *) steps;
    /* Arrays on the way, equal to arithmetic in the specification: above all `(trunc w ARRAY)` with
     * the at most two bits per column that each final adder took. */
    id_list witnesses;
    id_list lemmas; /* for the words that were optimised apart; see logic/terms/lemma.h */
} proof_trail;

/* Returns PROOF_NONE and fills in `error` if the netlist is wrong (naming the inputs and the
 * output) or the check is cancelled. PROOF_SAMPLED means that no fault and no proof was found.
 * The design's store may gain terms. */
proof_kind proof_check(design *target, const xag *circuit, const proof_trail *trail,
                       cancel_flag cancel, failure *error);

const char *proof_name(proof_kind kind);
