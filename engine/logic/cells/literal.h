/* Signals that may be inverted, and the one rule by which every builder of gates folds constants.
 */
#pragma once

#include "engine/logic/cells/cell.h"

/* Twice a wire's number, plus 1 if inverted. Wire 0 is the constant 0; the inputs follow, then the
 * gates. */
typedef uint32_t literal;
#define NO_LITERAL UINT32_MAX

typedef struct {
    operator_kind kind; /* OP_AND, OP_OR or OP_XOR */
    literal left, right;
} gate;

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

/* Whether a two-input operator comes down to a constant or to one of its operands' wires. */
static inline bool gate_fold(symbol label, literal left, literal right, literal *result) {
    if (literal_wire(left) && literal_wire(right) && literal_wire(left) != literal_wire(right))
        return false;
    bool when_low = operator_value(label, (left & 1) + (right & 1));
    bool when_high = operator_value(label, ((left & 1) ^ (left > LITERAL_TRUE)) +
                                               ((right & 1) ^ (right > LITERAL_TRUE)));
    *result = (when_low == when_high ? 0 : GREATER(left, right) & ~1U) | when_low;
    return true;
}
