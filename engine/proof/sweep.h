/* Compares two similar netlists by sweeping: from the inputs up, each wire of one that is proved
 * equal to a wire of the other is replaced by it, and becomes a cut point for the proofs above. */
#pragma once

#include "engine/proof/builder.h"
#include "engine/proof/miter.h"

/* Adds `fresh` to a netlist in the making, and returns the literals of its outputs. Its gates stay
 * as they are, but for those proved equal to one of `targets` or to a gate under them. */
id_list sweep_into(xag_builder *known, id_span targets, const xag *fresh, cancel_flag cancel);

/* Whether all outputs are equal. If they differ, they do so on one of the samples that make the
 * signatures, or else on `inputs`, which has an entry for each input bit. */
verdict sweep_compare(const xag *known, const xag *fresh, bool *inputs, cancel_flag cancel);
