#include "engine/logic/cells/operators.h"

#include "engine/base/text.h"
#include "engine/logic/cells/lexicon.h"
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
    if (is_in_lexicon(label))
        return &lexicon_entry_of(label)->info;
    return is_shape(label) ? &cell_shapes[symbol_payload(label)].info
                           : &operators[symbol_operator(label)];
}

operator_kind operator_named(const char *name, size_t length) {
    static const char *const as_in_paper[OP_COUNT] = {
        [OP_NOT] = "¬",       [OP_AND] = "∧",         [OP_OR] = "∨",        [OP_XOR] = "⊕",
        [OP_HA_SUM] = "HA_s", [OP_HA_CARRY] = "HA_c", [OP_FA_SUM] = "FA_s", [OP_FA_CARRY] = "FA_c",
        [OP_MULTIPLY] = "×",  [OP_SHIFT] = "≪"};
    for (operator_kind kind = OP_NOT; kind < OP_COUNT; kind++)
        if (is_spelt(operators[kind].name, name, length) ||
            is_spelt(as_in_paper[kind], name, length))
            return kind;
    return OP_COUNT;
}

uint32_t operators_commutative(void) {
    uint32_t mask = 0;
    for (uint32_t kind = 0; kind < OP_COUNT; kind++)
        mask |= (uint32_t)operators[kind].commutative << kind;
    return mask;
}
