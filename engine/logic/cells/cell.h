/* The one description of a cell: a gate, an adder or a wider compressor. Planning, drafting,
 * netlists and the views all read it. */
#pragma once

#include "engine/logic/cells/lexicon.h"
#include "engine/logic/cells/shape.h"

enum {
    CELL_INPUTS = OPERAND_LIMIT,
    CELL_OUTPUTS = 5,
    CELL_GATES = 64,
    CELL_SIGNALS = CELL_INPUTS + CELL_GATES
};

/* The way from a pin to an output, which a delay model turns into a time. */
typedef struct {
    uint8_t xors, gates;
} pin_delay;

typedef struct {
    const char *name;
    uint8_t column;                /* its weight, as a power of two */
    uint8_t signal;                /* in the expansion */
    pin_delay delays[CELL_INPUTS]; /* zeros from a pin that it does not depend on */
    /* It does not wait for the last pin, so it may feed that of a neighbour in the same stage. */
    bool goes_sideways;
    /* For an output that is an operator of the term language, and else OP_CONSTANT. */
    operator_kind operation;
    uint8_t function; /* the operator's truth table */
    uint8_t area;     /* its share of the cell's */
} cell_output;

/* One gate of an expansion. Signals count up from the letter `a`, the pins first. */
typedef struct {
    uint8_t signal;
    operator_kind operation;
    uint8_t operands[4]; /* ends at a 0 */
} cell_gate;

typedef struct cell_type {
    const char *name, *label; /* "full adder", "FA" */
    /* Later pins are no slower than earlier ones, so bits go to them in order of arrival. */
    uint32_t input_count, output_count;
    uint32_t area; /* in two-input gates */
    uint8_t input_columns[CELL_INPUTS];
    cell_output outputs[CELL_OUTPUTS];
    cell_gate expansion[CELL_GATES]; /* ends at a gate with no signal; a plain gate has none */
    /* The same cell with more gates, which keep XORs out of its carry; or NULL. */
    const struct cell_type *unshared;
    /* Its pin delays are only a guide, and its expansion has to be timed, which takes longer. */
    bool has_rough_delays;
} cell_type;

/* The cells that some code names. Compressors for the planner come from rule files. */
typedef enum {
    CELL_NOT,
    CELL_AND,
    CELL_OR,
    CELL_XOR,
    CELL_HALF_ADDER,
    CELL_FULL_ADDER,
    CELL_SIX_GATE_ADDER,
    CELL_4_2,
    CELL_TRIANGLE,
    CELL_P_ADDER,
} cell_id;

extern const cell_type cell_types[];
extern const uint32_t cell_type_count;

/* A half or a full adder, whatever its gates. */
static inline bool cell_is_adder(const cell_type *type) {
    return type->output_count == 2;
}

/* The cell that a gate or adder operator is an output of, and that output. */
static inline const cell_type *operator_cell(symbol label) {
    assert(is_gate(label) || is_cell(label));
    return &cell_types[is_gate(label) ? label - OP_NOT : CELL_HALF_ADDER + (label - OP_HA_SUM) / 2];
}

static inline const cell_output *operator_output(symbol label) {
    return &operator_cell(label)->outputs[is_cell(label) && (label - OP_HA_SUM) % 2];
}

/* The two-input gates that any node stands for. */
static inline uint32_t operator_area(symbol label) {
    if (is_shape(label))
        return shape_gates(symbol_payload(label));
    if (is_defined(label))
        return lexicon_entry_of(label)->gates;
    return is_gate(label) || is_cell(label) ? operator_output(label)->area : 0;
}

/* Its value when `ones` of its operands are 1: each of them is symmetric. */
static inline bool operator_value(symbol label, uint32_t ones) {
    return operator_output(label)->function >> ((1U << ones) - 1) & 1;
}

static inline uint32_t signal_index(uint8_t signal) {
    assert(signal >= 'a' && signal < 'a' + CELL_SIGNALS);
    return (uint32_t)(signal - 'a');
}

#define EACH_GATE(gate, type)                                                                      \
    for (const cell_gate *(gate) = (type)->expansion; (gate)->signal; (gate)++)
