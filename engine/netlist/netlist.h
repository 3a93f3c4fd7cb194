/* A circuit of two-input gates, with inverters on the wires. */
#ifndef ENGINE_NETLIST_NETLIST_H
#define ENGINE_NETLIST_NETLIST_H

#include "engine/terms/delay.h"
#include "engine/terms/design.h"

/* Twice a wire's number, plus 1 if inverted. Wire 0 is the constant 0; the inputs follow, then the
 * gates. */
typedef uint32_t literal;

typedef struct {
    operator_kind kind; /* OP_AND, OP_OR or OP_XOR */
    literal left, right;
} gate;

typedef struct {
    uint32_t input_count;
    ARRAY(gate) gates; /* each after those that it reads */
    id_list outputs;   /* literals, by output bit */
} netlist;

/* Builds the circuit of `bits`, words of width 1 with no arithmetic. Adder cells become the gates
 * that `delay_of` describes; equal gates are shared and constants folded. The result depends only
 * on the structure of the terms. */
netlist netlist_build(const design *target, const word_list *bits, const delay_model *model);
void netlist_free(netlist *circuit);

/* The gates on the longest path to any output. */
uint32_t netlist_depth(const netlist *circuit);

/* Appends the circuit with the design's ports, in the format that the name's extension asks for:
 * BLIF, AIGER, or else Verilog. The lines of `header` become a comment. */
void netlist_print(text *out, const netlist *circuit, const design *target, const char *path,
                   const char *header);

#endif
