/* A netlist of library cells. It names its cells and knows their shapes, so it can be shown and
 * saved without the library. It never changes once it is made, and its owners share it. */
#pragma once

#include "engine/logic/liberty/library.h"
#include "engine/logic/terms/design.h"

/* Wires are numbered: the constants, the inputs, and then what each gate drives. */
enum { WIRE_LOW, WIRE_HIGH, FIRST_INPUT_WIRE };

/* One output of a cell. Where both are used, the second directly follows the first. */
typedef struct {
    uint32_t name; /* in `names` */
    uint8_t output, shape;
    bool is_second;
    uint32_t pins[SHAPE_PINS]; /* earlier wires, in the order of the shape's pins */
} mapped_gate;

/* After a flip-flop's pins: the net that bears its register's name, where a port or behavioural
 * storage reads that. */
enum { END_NAMED = FLIP_FLOP_PINS, FLIP_FLOP_ENDS };
#define NO_WIRE UINT32_MAX

/* One of a design's stored bits as a cell. Its output is the wire of the input bit `state`. */
typedef struct {
    uint32_t name;
    uint32_t stored, state, next; /* the stored bit's index, and its own two bits */
    uint8_t output;
    bool stores_inverse, gives_inverse; /* of the bit: in the cell's variable, and on that wire */
    uint32_t ends[FLIP_FLOP_ENDS];      /* wires, or NO_WIRE */
} mapped_flip_flop;

typedef struct {
    float delay_ps, area;
    uint32_t cells;
    uint32_t overloads; /* nets beyond max_capacitance or max_transition */
} mapped_figures;

/* A wire that is a bit of a compressor tree in a lineage's `basis`, or its inverse. */
typedef struct {
    uint32_t wire;
    term_id term;
    bool is_inverted;
} tree_mark;

/* How the search came by a netlist, so that it can go on from there and the checker can follow. */
typedef struct {
    uint32_t born, parent; /* the iterations that gave it and the one it was made from, or 0 */
    uint32_t steps;        /* of the search, under its `conditions` */
    uint32_t start_steps;  /* how many of those try starts */
    uint32_t conditions;   /* a hash of the options that its figures hold for */
    float area_share;
    /* Instead of a parent: a design of adders that it was made from, with the checker's hints. */
    word_list basis;
    id_list witnesses;
    ARRAY(tree_mark) marks;
} mapped_lineage;

typedef struct {
    uint32_t owners;
    uint32_t input_count;
    string_list names;
    ARRAY(mapped_gate) gates;
    id_list outputs;                    /* a wire for each bit */
    ARRAY(mapped_flip_flop) flip_flops; /* in the order of their states */
    /* The outputs that only flip-flops took, in rising order. The logic before their pins stands
     * for these, which stay for the e-graph and the checker, and are neither timed nor written. */
    id_list spare_outputs;
    mapped_figures figures;
    ARRAY(float) bit_ps;
    mapped_lineage lineage;
} mapped_netlist;

mapped_netlist *mapped_create(uint32_t input_count);
mapped_netlist *mapped_copy(const mapped_netlist *original);
/* These take NULL too. */
mapped_netlist *mapped_share(mapped_netlist *cells);
void mapped_release(mapped_netlist *cells);

static inline uint32_t mapped_first_gate(const mapped_netlist *cells) {
    return FIRST_INPUT_WIRE + cells->input_count;
}

static inline uint32_t mapped_wire_count(const mapped_netlist *cells) {
    return mapped_first_gate(cells) + cells->gates.count;
}

/* NULL for a constant or an input. */
static inline const mapped_gate *mapped_driver(const mapped_netlist *cells, uint32_t wire) {
    assert(wire < mapped_wire_count(cells));
    return wire < mapped_first_gate(cells) ? NULL
                                           : &cells->gates.items[wire - mapped_first_gate(cells)];
}

/* The flip-flop that drives a wire, or NULL. */
const mapped_flip_flop *mapped_flip_flop_on(const mapped_netlist *cells, uint32_t wire);
/* Whether a wire is the inverse of its input bit. */
bool mapped_input_is_inverted(const mapped_netlist *cells, uint32_t wire);
bool mapped_output_is_spare(const mapped_netlist *cells, uint32_t bit);
/* By wire, for `free`: whether its cell serves anything but spare outputs. */
bool *mapped_find_live(const mapped_netlist *cells);

/* The number of a cell's name, which is added if it is new. */
uint32_t mapped_name(mapped_netlist *cells, const char *name);
/* Appends a gate of the named cell, and returns its wire. */
uint32_t mapped_add(mapped_netlist *cells, const char *name, mapped_gate next);

/* The library's cell for each name, for `free`; NULL if one is missing or is not as it is used. */
const library_cell **mapped_bind(const mapped_netlist *cells, const cell_library *library,
                                 failure *error);

term_id shape_term(term_store *terms, uint32_t shape, const term_id *pins);
/* The term of each wire, for `free`. Buffers and pairs of inverters leave no trace in it. */
term_id *mapped_terms(const mapped_netlist *cells, term_store *terms);
/* Appends the term of each output, as a word of one bit. */
void mapped_words(const mapped_netlist *cells, term_store *terms, word_list *words);
