/* Evaluates terms on many inputs at once. A value is bit-sliced: plane i holds bit i of it for
 * every sample, 64 samples to a lane. */
#pragma once

#include "engine/base/text.h"
#include "engine/logic/terms/term.h"

/* Compiles a loop for several instruction sets; the processor's best is chosen at run time. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default"), optimize("O3")))
#else
#define VECTORISED
#endif

typedef struct {
    uint64_t *planes; /* `width` planes of as many lanes as there are */
    uint32_t width;
} sliced_value;

/* Evaluates a gate or an adder operator, which ignores the operands that it does not have. */
void simulate_gate(symbol label, const uint64_t *a, const uint64_t *b, const uint64_t *c,
                   uint32_t lanes, uint64_t *restrict out);
/* Evaluates any node but an input into `out`, modulo 2^(its width). */
void simulate_node(symbol label, const sliced_value *operands, uint32_t count, uint32_t lanes,
                   sliced_value out);

/* Fills one plane per input with consecutive rows of the truth table, from row 64 * `first_lane`.
 */
void samples_count_up(uint64_t *planes, uint32_t inputs, uint32_t lanes, uint64_t first_lane);
/* Fills one plane per input with seeded samples: uniform, sparse and dense ones in every lane. */
void samples_random(uint64_t *planes, uint32_t inputs, uint32_t lanes, uint64_t seed);

/* The values of every term of a cone, to be run on one batch of samples after another. */
typedef struct {
    const term_store *terms;
    const term_cone *cone;
    uint32_t lanes;
    sliced_value *values; /* by position in the cone */
    id_list operands;
    uint64_t *storage;
} simulation;

simulation simulation_create(const term_store *terms, const term_cone *cone, uint32_t lanes);
/* `inputs` holds one plane per input bit. */
void simulation_run(simulation *run, const uint64_t *inputs);
sliced_value simulation_value(const simulation *run, term_id term);
void simulation_free(simulation *run);

/* One lane of one plane; 0 above the value's width. */
static inline uint64_t sliced_lane(sliced_value value, uint32_t lanes, uint32_t plane,
                                   uint32_t lane) {
    return plane < value.width ? value.planes[(size_t)plane * lanes + lane] : 0;
}

/* The first sample on which two values differ, or -1. */
int64_t sliced_difference(sliced_value left, sliced_value right, uint32_t lanes);

/* Appends one sample's value in decimal, read as two's complement if `is_signed`. */
void sliced_print(text *out, sliced_value value, uint32_t lanes, uint32_t sample, bool is_signed);
