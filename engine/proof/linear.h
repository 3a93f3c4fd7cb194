/* Finds the polynomials that are, in a netlist, just a multiple of one wire.
 *
 * Once a compressor's outputs have been rewritten into its inputs, what multiplies each input is a
 * constant, though it is spelt in the compressor's inner wires. Seeing that before the input is
 * rewritten in turn keeps a tree of any compressors linear, without knowing where they are. */
#pragma once

#include "engine/base/failure.h"
#include "engine/proof/multilinear.h"
#include "engine/proof/xag.h"

typedef struct linearity_test linearity_test;

typedef enum {
    /* Only at what looks like a compressor's input, and where the factor is constant outright. This
     * suits any tree that is right whatever its inputs are. */
    LINEAR_CAUTIOUS,
    /* At any wire, and the factor need be constant only where the wire is 1, as when bits that are
     * never both 1 are added by an OR. A fact used inside a compressor may spoil its sum, though.
     */
    LINEAR_BOLD,
} linearity_kind;

/* The circuit must come from a builder. */
linearity_test *linearity_create(const xag *circuit, linearity_kind kind, cancel_flag cancel);
void linearity_free(linearity_test *test);

/* Replaces the polynomial that multiplies a wire by a constant, if that is proved to change
 * nothing.
 */
void linearity_simplify(linearity_test *test, multilinear *factor, uint32_t wire);
