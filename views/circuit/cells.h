/* Recognises adder cells in a circuit by what its bits compute, whatever gates they are made of. */
#pragma once

#include "engine/flow/inspect.h"

typedef enum {
    FOUND_P_ADDER,    /* a + b + 2 (c + d + e) + 4 f, on six neighbouring partial products */
    FOUND_COMPRESSOR, /* 4:2, where no gate has the sum of the first three operands */
    FOUND_TRIANGLE,   /* a + b + 2 c */
    FOUND_FULL_ADDER,
    FOUND_HALF_ADDER,
    FOUND_KIND_COUNT,
} found_kind;

const cell_type *found_cell_type(found_kind kind);

/* A term that is no inverter, perhaps inverted. */
typedef struct {
    term_id term;
    bool is_inverted;
} phased_term;

phased_term term_without_inverters(const term_store *terms, term_id term);

typedef struct {
    found_kind kind;
    phased_term operands[6]; /* partial products among them need not be in the circuit */
    uint32_t number;         /* among the cells of its kind that the outputs use, from 1; or 0 */
    uint32_t partner; /* the full adder with which this one makes a 4:2 compressor, or NO_ID */
} adder_cell;

typedef struct {
    uint32_t cell; /* NO_ID for a bit that is just a gate */
    uint32_t output;
    bool is_inverted; /* the bit is the inverse of that output */
} cell_role;

typedef struct {
    ARRAY(adder_cell) cells;
    ARRAY(cell_role) roles; /* by position in the cone */
    uint32_t counts[FOUND_KIND_COUNT];
    uint32_t chained_pairs; /* of full adders that make a 4:2 compressor */
} cell_map;

/* `cone` holds the bits under `outputs`. Operands that it lacks are added to it. */
cell_map cells_recognise(term_store *terms, term_cone *cone, id_span outputs);
void cell_map_free(cell_map *map);
