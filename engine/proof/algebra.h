/* Proves two weighted sums of a netlist's signals equal, by rewriting their difference backward,
 * gate by gate, until it is the zero polynomial. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/tally.h"

/* Whether the sums, which have one width, are proved equal in a builder's circuit. `operands` are
 * literals in which the difference is expected to vanish, so that the logic under them need not be
 * rewritten. */
bool algebra_proves_equal(const xag *circuit, const tally *left, const tally *right,
                          id_span operands, cancel_flag cancel);
