/* Builds a netlist that is known to meet the specification, as like the design as can be proved. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/xag.h"

typedef struct {
    xag circuit;
    id_list witnesses; /* those that it was built from */
} reference;

/* A circuit that is proved to give some terms, when its inputs are the bits that `leaves` has for
 * its operands. */
typedef struct {
    const xag *circuit;
    term_id leaves;
    word_list gives; /* its outputs, in order */
} proved_part;

typedef ARRAY(proved_part) proved_part_list;

/* A term that one of `known`, which may be NULL, gives is taken from that. Each other word is the
 * ripple sum of the last witness that algebra proves equal to it, or else of its own partial
 * products. False if the specification is too tangled to be read as sums. Free `out` either way. */
bool reference_build(reference *out, const design *target, id_span witnesses,
                     const proved_part_list *known, cancel_flag cancel);
void reference_free(reference *built);
