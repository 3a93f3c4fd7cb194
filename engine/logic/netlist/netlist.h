/* A circuit of cells, each with any number of inputs and outputs, and with inverters on the wires.
 * An extracted design becomes one, for the views to draw; opened into gates, it is what is checked
 * and written. */
#pragma once

#include "engine/logic/cells/literal.h"
#include "engine/logic/terms/delay.h"
#include "engine/logic/terms/design.h"

typedef struct {
    const cell_type *type; /* NULL for a constant, or for arithmetic that is not yet cells */
    symbol label;          /* which of those it is then */
    uint32_t first_pin, pin_count;
} cell_instance;

typedef struct {
    uint32_t instance, output;
} wire_driver;

typedef struct {
    uint32_t input_count;
    ARRAY(cell_instance) instances;
    id_list pins; /* the literals that they read */
    ARRAY(wire_driver)
    drivers;         /* of each wire after the inputs, which follows those that it reads */
    id_list outputs; /* a literal for each word */
} netlist;

static inline uint32_t netlist_first_driven(const netlist *circuit) {
    return 1 + circuit->input_count;
}

static inline uint32_t netlist_wire_count(const netlist *circuit) {
    return netlist_first_driven(circuit) + circuit->drivers.count;
}

/* NULL for an input or the constant. */
static inline const wire_driver *netlist_driver(const netlist *circuit, uint32_t wire) {
    assert(wire < netlist_wire_count(circuit));
    uint32_t first = netlist_first_driven(circuit);
    return wire < first ? NULL : &circuit->drivers.items[wire - first];
}

static inline id_span netlist_pins(const netlist *circuit, uint32_t instance) {
    const cell_instance *placed = &circuit->instances.items[instance];
    return (id_span){circuit->pins.items + placed->first_pin, placed->pin_count};
}

/* The operator that gives a driven wire. */
symbol netlist_operator(const netlist *circuit, uint32_t wire);
/* The two-input gate that drives a wire. */
gate netlist_gate(const netlist *circuit, uint32_t wire);

/* Adds a two-input gate as it is, and returns its signal. */
literal netlist_append(netlist *circuit, gate next);

/* The terms as they are, but for the two outputs of an adder being one cell. Its wires are in an
 * order that depends only on the structure of the terms. */
netlist netlist_of_terms(const design *target, const word_list *words);
void netlist_free(netlist *circuit);

/* When each wire settles; arithmetic passes on its latest operand. The caller frees it. */
delay *netlist_arrivals(const netlist *circuit, const delay_model *model);
/* The gates on the longest path to any output. */
uint32_t netlist_depth(const netlist *circuit);

/* The gates of `bits`, which are words of width 1 with no arithmetic. Each cell is opened with its
 * latest operand on its fast pin; equal gates are shared and constants folded. */
netlist netlist_build(const design *target, const word_list *bits, const delay_model *model);

/* A netlist of gates in AND gates alone, which come in the order that Yosys gives them when it
 * reads the circuit's Verilog: what ABC makes of a circuit depends on that. `inputs` has the
 * literal that each input becomes, or is NULL. */
netlist netlist_to_ands(const netlist *circuit, const literal *inputs);

typedef enum { FORMAT_VERILOG, FORMAT_BLIF, FORMAT_AIGER, FORMAT_ASCII_AIGER } netlist_format;

/* By the extension of a file's name; Verilog for any that is not known. */
netlist_format netlist_format_of(const char *path);
