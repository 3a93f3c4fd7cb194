#include "engine/formats/verilog/logic.h"

static bool is_constant(const term_store *terms, term_id bit) {
    return symbol_operator(term_symbol(terms, bit)) == OP_CONSTANT;
}

static bool is_one(const term_store *terms, term_id bit) {
    return term_symbol(terms, bit) == SYMBOL_ONE;
}

static term_id without_inverter(const term_store *terms, term_id bit) {
    return term_symbol(terms, bit) == OP_NOT ? term_children(terms, bit).items[0] : bit;
}

static bool are_complements(const term_store *terms, term_id left, term_id right) {
    return left != right && without_inverter(terms, left) == without_inverter(terms, right);
}

term_id logic_not(term_store *terms, term_id bit) {
    if (is_constant(terms, bit))
        return term_constant(terms, !is_one(terms, bit));
    term_id plain = without_inverter(terms, bit);
    return plain != bit ? plain : term_make(terms, OP_NOT, SPAN(bit));
}

/* An AND or an OR. */
static term_id junction(term_store *terms, symbol label, term_id left, term_id right) {
    term_id deciding = term_constant(terms, label == OP_OR);
    if (left == deciding || right == deciding || are_complements(terms, left, right))
        return deciding;
    if (is_constant(terms, left))
        return right;
    if (is_constant(terms, right) || left == right)
        return left;
    return term_make(terms, label, SPAN(left, right));
}

term_id logic_and(term_store *terms, term_id left, term_id right) {
    return junction(terms, OP_AND, left, right);
}

static term_id logic_xor(term_store *terms, term_id left, term_id right) {
    if (without_inverter(terms, left) == without_inverter(terms, right))
        return term_constant(terms, left != right);
    if (is_constant(terms, left))
        return is_one(terms, left) ? logic_not(terms, right) : right;
    if (is_constant(terms, right))
        return is_one(terms, right) ? logic_not(terms, left) : left;
    return term_make(terms, OP_XOR, SPAN(left, right));
}

static term_id logic_mux(term_store *terms, term_id low, term_id high, term_id select) {
    if (low == high)
        return low;
    if (are_complements(terms, low, high))
        return logic_xor(terms, low, select);
    term_id deselect = logic_not(terms, select);
    if (is_one(terms, low))
        return junction(terms, OP_OR, deselect, high);
    if (is_one(terms, high))
        return junction(terms, OP_OR, select, low);
    term_id when_low = logic_and(terms, deselect, low);
    return junction(terms, OP_OR, when_low, logic_and(terms, select, high));
}

term_id logic_cell(term_store *terms, rtl_kind kind, term_id a, term_id b, term_id select) {
    switch (kind) {
    case RTL_NOT:
        return logic_not(terms, a);
    case RTL_AND:
        return logic_and(terms, a, b);
    case RTL_OR:
        return junction(terms, OP_OR, a, b);
    case RTL_XOR:
        return logic_xor(terms, a, b);
    case RTL_XNOR:
        return logic_not(terms, logic_xor(terms, a, b));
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
