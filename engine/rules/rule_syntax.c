#include "engine/rules/rule_syntax.h"

#include "engine/logic/terms/syntax.h"

void rule_syntax_free(rule_syntax *syntax) {
    if (!syntax)
        return;
    pattern_free(&syntax->left);
    pattern_free(&syntax->right);
    for (uint32_t i = 0; i < syntax->variable_count; i++)
        free(syntax->variables[i]);
    array_free(&syntax->guards);
    free(syntax->cell);
    free(syntax);
}

const char *guard_name(guard_kind kind) {
    static const char *const names[GUARD_COUNT] = {"bit", "const", "disjoint", "implies", "later"};
    return names[kind];
}

uint32_t guard_arity(guard_kind kind) {
    return kind >= GUARD_DISJOINT ? 2 : 1;
}

uint32_t pattern_amount(const pattern *shape, uint32_t part) {
    assert(part < shape->parts.count);
    const pattern_part *node = &shape->parts.items[part];
    if (node->kind != PATTERN_NODE || is_leaf(node->value))
        return NO_PART;
    int place = operator_of(node->value)->amount_at;
    return place == NO_AMOUNT ? NO_PART : pattern_children(shape, part).items[place];
}

uint32_t pattern_fixed_operands(const pattern *shape, uint32_t part) {
    assert(part < shape->parts.count);
    id_span operands = pattern_children(shape, part);
    uint32_t count = 0;
    EACH(i, operands)
        count += shape->parts.items[operands.items[i]].kind != PATTERN_REST;
    return count;
}

uint32_t pattern_operators(const pattern *shape) {
    uint32_t mask = 0;
    EACH(part, shape->parts)
        if (shape->parts.items[part].kind == PATTERN_NODE &&
            !is_leaf(shape->parts.items[part].value))
            mask |= 1U << shape->parts.items[part].value;
    return mask;
}

static uint32_t variable_mask(const pattern *shape, uint32_t part) {
    if (part == NO_PART || shape->parts.items[part].kind == PATTERN_NODE)
        return 0;
    return 1U << shape->parts.items[part].value;
}

uint32_t pattern_variables(const pattern *shape) {
    uint32_t mask = 0;
    EACH(part, shape->parts)
        mask |= variable_mask(shape, part);
    return mask;
}

uint32_t pattern_bit_variables(const pattern *shape) {
    uint32_t mask = 0;
    EACH(part, shape->parts) {
        id_span operands = pattern_children(shape, part);
        EACH(i, operands)
            if (operator_of(shape->parts.items[part].value)->on_bits)
                mask |= variable_mask(shape, operands.items[i]);
    }
    return mask;
}

uint32_t pattern_amount_variables(const pattern *shape) {
    uint32_t mask = 0;
    EACH(part, shape->parts)
        mask |= variable_mask(shape, pattern_amount(shape, part));
    return mask;
}

term_id pattern_instantiate(const pattern *shape, const id_span *bindings, term_store *terms,
                            term_id *made) {
    assert(shape->parts.count);
    id_list operands = {0};
    EACH(part, shape->parts) {
        const pattern_part *node = &shape->parts.items[part];
        if (node->kind != PATTERN_NODE) {
            made[part] = node->kind == PATTERN_REST ? NO_TERM : bindings[node->value].items[0];
            continue;
        }
        id_span children = pattern_children(shape, part);
        operands.count = 0;
        EACH(i, children) {
            const pattern_part *child = &shape->parts.items[children.items[i]];
            if (child->kind == PATTERN_REST)
                array_append(&operands, bindings[child->value]);
            else
                array_push(&operands, made[children.items[i]]);
        }
        made[part] = term_make(terms, node->value, SPAN_OF(operands));
    }
    array_free(&operands);
    return made[pattern_root(shape)];
}

void pattern_print(text *out, const rule_syntax *syntax, const design *target, const pattern *shape,
                   uint32_t part, uint32_t marked) {
    assert(part < shape->parts.count);
    const pattern_part *node = &shape->parts.items[part];
    text_add(out, part == marked ? "[[" : "");
    if (node->kind != PATTERN_NODE) {
        text_add(out, syntax->variables[node->value]);
    } else if (is_leaf(node->value)) {
        symbol_print(out, target, node->value);
    } else {
        text_format(out, "(%s", operator_of(node->value)->name);
        id_span children = pattern_children(shape, part);
        EACH(i, children) {
            text_add(out, " ");
            pattern_print(out, syntax, target, shape, children.items[i], marked);
        }
        text_add(out, ")");
    }
    text_add(out, part == marked ? "]]" : "");
}

void guard_test_print(text *out, const rule_syntax *syntax, const guard_test *test) {
    text_format(out, "%s%s(%s", test->negated ? "not " : "", guard_name(test->kind),
                syntax->variables[test->variables[0]]);
    if (guard_arity(test->kind) == 2)
        text_format(out, ", %s", syntax->variables[test->variables[1]]);
    text_add(out, ")");
}

void rule_syntax_print(text *out, const rule_syntax *syntax, const design *target) {
    pattern_print(out, syntax, target, &syntax->left, pattern_root(&syntax->left), NO_PART);
    text_add(out, syntax->both_ways ? " <=> " : " => ");
    pattern_print(out, syntax, target, &syntax->right, pattern_root(&syntax->right), NO_PART);
    for (uint32_t i = 0; !syntax->cell && i < syntax->guards.count; i++) {
        text_add(out, i ? " and " : " if ");
        guard_test_print(out, syntax, &syntax->guards.items[i]);
    }
}
