#include "engine/logic/terms/folding.h"

#include "engine/logic/cells/cell.h"

enum { WIDEST = 62 };

static bool is_named(symbol label, const char *name) {
    return is_in_lexicon(label) && !is_defined(label) && !strcmp(operator_of(label)->name, name);
}

static bool is_truth(symbol label) {
    return is_leaf(label) && (is_named(label, "true") || is_named(label, "false"));
}

bool is_literal(symbol label) {
    return is_number(label) || is_truth(label);
}

static symbol fold_gate(symbol label, const symbol *operands, uint32_t count) {
    uint32_t ones = 0, truths = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!is_truth(operands[i]) && operands[i] != SYMBOL_ZERO && operands[i] != SYMBOL_ONE)
            return OP_COUNT;
        ones += operands[i] == SYMBOL_ONE || is_named(operands[i], "true");
        truths += is_truth(operands[i]);
    }
    const char *name = operator_value(label, ones) ? "true" : "false";
    return !truths           ? lexicon_number(operator_value(label, ones))
           : truths == count ? lexicon_symbol(name, strlen(name))
                             : OP_COUNT;
}

static bool fold_total(symbol label, const symbol *operands, uint32_t count, int64_t *total) {
    bool fits = true;
    for (uint32_t i = 0; fits && i < count; i++)
        fits = (label != OP_ROW || !__builtin_mul_overflow(*total, 2, total)) &&
               !__builtin_add_overflow(*total, number_value(operands[i]), total);
    return fits;
}

static bool fold_slice(symbol label, int64_t amount, int64_t whole, int64_t *value) {
    if (amount < 0 || amount > WIDEST)
        return false;
    if (label == OP_SHIFT)
        return !__builtin_mul_overflow(whole, INT64_C(1) << amount, value);
    uint64_t bits = label == OP_NEGATE ? 0 - (uint64_t)whole : (uint64_t)whole;
    *value = (int64_t)(label == OP_PICK ? bits >> amount & 1 : bits % (UINT64_C(1) << amount));
    return true;
}

static bool fold_pair(symbol label, int64_t left, int64_t right, int64_t *value) {
    if (label == OP_MULTIPLY)
        return !__builtin_mul_overflow(left, right, value);
    if (operator_of(label)->amount_at != NO_AMOUNT)
        return label == OP_SHIFT ? fold_slice(label, right, left, value)
                                 : fold_slice(label, left, right, value);
    if (is_named(label, "-"))
        return !__builtin_sub_overflow(left, right, value);
    bool is_exact = is_named(label, "/") && right && left != INT64_MIN && left % right == 0;
    *value = is_exact ? left / right : 0;
    return is_exact;
}

symbol fold_operator(symbol label, const symbol *operands, uint32_t count) {
    if (is_gate(label) || is_cell(label))
        return fold_gate(label, operands, count);
    for (uint32_t i = 0; i < count; i++)
        if (!is_number(operands[i]))
            return OP_COUNT;
    int64_t value = 0;
    bool is_known = false;
    if (label == OP_ADD || label == OP_SUM || label == OP_ROW)
        is_known = fold_total(label, operands, count, &value);
    else if (count == 2)
        is_known = fold_pair(label, number_value(operands[0]), number_value(operands[1]), &value);
    else if (count == 1 && is_named(label, "-"))
        is_known = fold_pair(label, 0, number_value(operands[0]), &value);
    return is_known ? lexicon_number(value) : OP_COUNT;
}
