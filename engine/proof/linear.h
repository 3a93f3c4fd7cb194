/* Finds the polynomials that are, in a netlist, just a multiple of one wire.
 *
 * Once a compressor's outputs have been rewritten into its inputs, what multiplies each input is a
 * constant, though it is spelt in the compressor's inner wires. Seeing that before the input is
 * rewritten in turn keeps a tree of any compressors linear, without knowing where they are. */
#ifndef ENGINE_PROOF_LINEAR_H
#define ENGINE_PROOF_LINEAR_H

#include "engine/proof/multilinear.h"
#include "engine/proof/window.h"

typedef struct {
    window view;
    uint64_t *samples; /* one lane for each wire */
} linearity_test;

linearity_test linearity_create(const netlist *circuit);
void linearity_free(linearity_test *test);

/* For a polynomial with `wire` in every monomial: if it is proved to equal a multiple of the wire,
 * it is replaced by that. */
void linearity_simplify(linearity_test *test, multilinear *sum, uint32_t wire);

#endif
