/* A circuit of two-input gates, with inverters on the wires. */
#pragma once

#include "engine/logic/terms/delay.h"
#include "engine/logic/terms/design.h"

/* Twice a wire's number, plus 1 if inverted. Wire 0 is the constant 0; the inputs follow, then the
 * gates. */
typedef uint32_t literal;
#define NO_LITERAL UINT32_MAX

typedef struct {
    operator_kind kind; /* OP_AND, OP_OR or OP_XOR */
    literal left, right;
} gate;

typedef struct {
    uint32_t input_count;
    ARRAY(gate) gates; /* each after those that it reads */
    id_list outputs;   /* literals, by output bit */
} netlist;

enum { LITERAL_FALSE, LITERAL_TRUE };

static inline literal literal_of(uint32_t wire) {
    return 2 * wire;
}

static inline uint32_t literal_wire(literal signal) {
    return signal / 2;
}

static inline bool literal_inverted(literal signal) {
    return signal & 1;
}

/* The literal that `signal` becomes when each wire is replaced by its entry in `by_wire`. */
static inline literal literal_mapped(const literal *by_wire, literal signal) {
    return by_wire[literal_wire(signal)] ^ (signal & 1);
}

static inline gate gate_mapped(const literal *by_wire, gate old) {
    return (gate){old.kind, literal_mapped(by_wire, old.left), literal_mapped(by_wire, old.right)};
}

static inline uint32_t netlist_first_gate(const netlist *circuit) {
    return 1 + circuit->input_count;
}

static inline uint32_t netlist_wire_count(const netlist *circuit) {
    return netlist_first_gate(circuit) + circuit->gates.count;
}

/* The gate that drives a wire, or NULL for an input or the constant. */
static inline const gate *netlist_driver(const netlist *circuit, uint32_t wire) {
    uint32_t first = netlist_first_gate(circuit);
    return wire < first ? NULL : &circuit->gates.items[wire - first];
}

/* Builds the circuit of `bits`, words of width 1 with no arithmetic. Adder cells become the gates
 * that `delay_of` describes; equal gates are shared and constants folded. The result depends only
 * on the structure of the terms. */
netlist netlist_build(const design *target, const word_list *bits, const delay_model *model);
void netlist_free(netlist *circuit);

/* The gates on the longest path to any output. */
uint32_t netlist_depth(const netlist *circuit);

/* `planes` holds `lanes` lanes for each wire. Fills in those of the gates from those before them.
 */
void netlist_simulate(const netlist *circuit, uint64_t *planes, uint32_t lanes);

typedef enum { FORMAT_VERILOG, FORMAT_BLIF, FORMAT_AIGER, FORMAT_ASCII_AIGER } netlist_format;

/* By the extension of a file's name; Verilog for any that is not known. */
netlist_format netlist_format_of(const char *path);

/* Appends the circuit with the design's ports. The lines of `header` become a comment. */
void netlist_print(text *out, const netlist *circuit, const design *target, netlist_format format,
                   const char *header);
