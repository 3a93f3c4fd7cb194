#include "engine/formats/verilog/logic.h"

#include "engine/logic/cells/literal.h"

static bool is_constant(const term_store *terms, term_id bit) {
    return symbol_operator(term_symbol(terms, bit)) == OP_CONSTANT;
}

static bool is_one(const term_store *terms, term_id bit) {
    return term_symbol(terms, bit) == SYMBOL_ONE;
}

static term_id without_inverter(const term_store *terms, term_id bit) {
    return term_symbol(terms, bit) == OP_NOT ? term_children(terms, bit).items[0] : bit;
}

term_id logic_not(term_store *terms, term_id bit) {
    if (is_constant(terms, bit))
        return term_constant(terms, !is_one(terms, bit));
    term_id plain = without_inverter(terms, bit);
    return plain != bit ? plain : term_make(terms, OP_NOT, SPAN(bit));
}

static literal as_literal(const term_store *terms, term_id bit, uint32_t wire) {
    return is_constant(terms, bit) ? is_one(terms, bit)
                                   : literal_of(wire) | (without_inverter(terms, bit) != bit);
}

term_id logic_gate(term_store *terms, symbol label, term_id left, term_id right) {
    term_id choices[] = {term_constant(terms, 0), without_inverter(terms, left),
                         without_inverter(terms, right)};
    literal folded;
    if (!gate_fold(label, as_literal(terms, left, 1),
                   as_literal(terms, right, 2 - (choices[1] == choices[2])), &folded))
        return term_make(terms, label, SPAN(left, right));
    term_id kept = choices[literal_wire(folded)];
    return literal_inverted(folded) ? logic_not(terms, kept) : kept;
}

static term_id logic_mux(term_store *terms, term_id low, term_id high, term_id select) {
    if (low == high)
        return low;
    if (without_inverter(terms, low) == without_inverter(terms, high))
        return logic_gate(terms, OP_XOR, low, select);
    term_id deselect = logic_not(terms, select);
    if (is_one(terms, low))
        return logic_gate(terms, OP_OR, deselect, high);
    if (is_one(terms, high))
        return logic_gate(terms, OP_OR, select, low);
    term_id when_low = logic_gate(terms, OP_AND, deselect, low);
    return logic_gate(terms, OP_OR, when_low, logic_gate(terms, OP_AND, select, high));
}

term_id logic_cell(term_store *terms, rtl_kind kind, term_id a, term_id b, term_id select) {
    switch (kind) {
    case RTL_NOT:
        return logic_not(terms, a);
    case RTL_AND:
    case RTL_OR:
    case RTL_XOR:
        return logic_gate(terms, kind == RTL_AND ? OP_AND : kind == RTL_OR ? OP_OR : OP_XOR, a, b);
    case RTL_XNOR:
        return logic_not(terms, logic_gate(terms, OP_XOR, a, b));
    default:
        return logic_mux(terms, a, b, select);
    }
}

bool logic_is_early(const term_store *terms, term_id bit) {
    id_span operands = term_children(terms, without_inverter(terms, bit));
    EACH(i, operands)
        if (!is_leaf(term_symbol(terms, without_inverter(terms, operands.items[i]))))
            return false;
    return true;
}
