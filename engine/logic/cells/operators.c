#include "engine/logic/cells/operators.h"

#include "engine/logic/cells/shape.h"

static const operator_info operators[OP_COUNT] = {
    [OP_CONSTANT] = {"constant", 0, false, false, NO_AMOUNT},
    [OP_INPUT] = {"input", 0, false, false, NO_AMOUNT},
    [OP_NOT] = {"~", 1, false, true, NO_AMOUNT},
    [OP_AND] = {"&", 2, true, true, NO_AMOUNT},
    [OP_OR] = {"|", 2, true, true, NO_AMOUNT},
    [OP_XOR] = {"^", 2, true, true, NO_AMOUNT},
    [OP_HA_SUM] = {"ha-s", 2, true, true, NO_AMOUNT},
    [OP_HA_CARRY] = {"ha-c", 2, true, true, NO_AMOUNT},
    [OP_FA_SUM] = {"fa-s", 3, true, true, NO_AMOUNT},
    [OP_FA_CARRY] = {"fa-c", 3, true, true, NO_AMOUNT},
    [OP_ADD] = {"+", 2, true, false, NO_AMOUNT},
    [OP_MULTIPLY] = {"*", 2, true, false, NO_AMOUNT},
    [OP_SHIFT] = {"<<", 2, false, false, 1},
    [OP_ROW] = {"row", ANY_ARITY, false, false, NO_AMOUNT},
    [OP_SUM] = {"sum", ANY_ARITY, true, false, NO_AMOUNT},
    [OP_TRUNC] = {"trunc", 2, false, false, 0},
    [OP_NEGATE] = {"neg", 2, false, false, 0},
    [OP_PICK] = {"pick", 2, false, false, 0},
};

const operator_info *operator_of(symbol label) {
    return is_shape(label) ? &cell_shapes[symbol_payload(label)].info
                           : &operators[symbol_operator(label)];
}

operator_kind operator_named(const char *name, size_t length) {
    for (operator_kind kind = OP_NOT; kind < OP_COUNT; kind++)
        if (strlen(operators[kind].name) == length && !memcmp(operators[kind].name, name, length))
            return kind;
    return OP_COUNT;
}

uint32_t operators_commutative(void) {
    uint32_t mask = 0;
    for (uint32_t kind = 0; kind < OP_COUNT; kind++)
        mask |= (uint32_t)operators[kind].commutative << kind;
    return mask;
}
