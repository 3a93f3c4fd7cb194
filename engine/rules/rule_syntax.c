#include "engine/rules/rule_syntax.h"

#include "engine/logic/terms/folding.h"
#include "engine/logic/terms/names.h"
#include "engine/logic/terms/syntax.h"

void rule_syntax_free(rule_syntax *syntax) {
    if (!syntax)
        return;
    pattern_free(&syntax->left);
    pattern_free(&syntax->right);
    for (uint32_t i = 0; i < syntax->variable_count; i++)
        free(syntax->variables[i]);
    EACH(i, syntax->further)
        pattern_free(&syntax->further.items[i].shape);
    EACH(i, syntax->terms)
        pattern_free(&syntax->terms.items[i]);
    array_free(&syntax->guards, &syntax->tests, &syntax->terms, &syntax->further);
    free(syntax->cell);
    free(syntax);
}

static bool pattern_has_part(const pattern *shape, bool (*test)(const pattern_part *part)) {
    EACH(part, shape->parts)
        if (test(&shape->parts.items[part]))
            return true;
    return false;
}

bool syntax_has_part(const rule_syntax *syntax, bool (*test)(const pattern_part *part)) {
    bool has = pattern_has_part(&syntax->left, test) || pattern_has_part(&syntax->right, test);
    EACH(i, syntax->further)
        has = has || pattern_has_part(&syntax->further.items[i].shape, test);
    EACH(i, syntax->terms)
        has = has || pattern_has_part(&syntax->terms.items[i], test);
    return has;
}

bool part_is_input(const pattern_part *part) {
    return part->kind == PATTERN_NODE && symbol_operator(part->value) == OP_INPUT;
}

uint32_t syntax_add_test(rule_syntax *syntax, guard_test test) {
    array_push(&syntax->tests, test);
    return syntax->tests.count - 1;
}

const char *guard_name(guard_kind kind) {
    static const char *const names[] = {
        "bit", "const", "sym", "disjoint", "implies", "later", "=",
        "!=",  "<=",    ">=",  "<",        ">",       "and",   "or"};
    return names[kind];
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

bool pattern_has_label(const pattern *shape, symbol label) {
    EACH(part, shape->parts)
        if (shape->parts.items[part].kind == PATTERN_NODE &&
            shape->parts.items[part].value == label)
            return true;
    return false;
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

static term_id compute(term_store *terms, symbol label, id_span operands) {
    symbol leaves[2] = {0};
    for (uint32_t i = 0; i < LESSER(operands.count, 2); i++)
        leaves[i] = term_symbol(terms, operands.items[i]);
    symbol folded = operands.count > 2 ? OP_COUNT : fold_operator(label, leaves, operands.count);
    return folded == OP_COUNT ? term_make(terms, label, operands)
                              : term_make(terms, folded, EMPTY_SPAN);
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
        made[part] =
            (node->is_computed ? compute : term_make)(terms, node->value, SPAN_OF(operands));
    }
    array_free(&operands);
    return made[pattern_root(shape)];
}

typedef struct {
    text *out;
    const rule_syntax *syntax;
    const design *target;
    const pattern *shape;
    uint32_t marked;
} pattern_printer;

/* Whether a symbol's name alone would be read as a number, a guard or a signal of the design. */
static bool is_ambiguous(const design *target, symbol label) {
    if (symbol_operator(label) != OP_SYMBOL)
        return false;
    const char *name = operator_of(label)->name;
    size_t length = strlen(name);
    int64_t value;
    bool is_reserved = number_read(name, length, &value) || !strcmp(name, "if");
    if (is_reserved || !target || target->is_foreign)
        return is_reserved;
    term_store terms = {0};
    bool is_signal = design_find_bit(target, false, name, length) >= 0 ||
                     name_read(&terms, target, name, &length) != NO_TERM;
    term_store_free(&terms);
    return is_signal;
}

/* An amount is computed without a sign to say so, and so is all that lies under one. */
static void print_part(const pattern_printer *to, uint32_t part, bool is_understood) {
    assert(part < to->shape->parts.count);
    const pattern_part *node = &to->shape->parts.items[part];
    text_add(to->out, part == to->marked ? "[[" : "");
    if (node->kind != PATTERN_NODE) {
        text_add(to->out, to->syntax->variables[node->value]);
    } else if (is_leaf(node->value) && !is_ambiguous(to->target, node->value)) {
        symbol_print(to->out, to->target, node->value);
    } else {
        text_format(to->out, "%s(%s", node->is_computed && !is_understood ? "$" : "",
                    operator_of(node->value)->name);
        id_span children = pattern_children(to->shape, part);
        EACH(i, children) {
            text_add(to->out, " ");
            print_part(to, children.items[i],
                       node->is_computed || (int)i == operator_of(node->value)->amount_at);
        }
        text_add(to->out, ")");
    }
    text_add(to->out, part == to->marked ? "]]" : "");
}

void pattern_print(text *out, const rule_syntax *syntax, const design *target, const pattern *shape,
                   uint32_t part, uint32_t marked) {
    print_part(&(pattern_printer){out, syntax, target, shape, marked}, part, false);
}

static void print_whole(text *out, const rule_syntax *syntax, const design *target,
                        const pattern *shape) {
    pattern_print(out, syntax, target, shape, pattern_root(shape), NO_PART);
}

static void print_joined(text *out, const rule_syntax *syntax, const design *target, uint32_t test,
                         bool is_in_and) {
    bool needs_brackets = is_in_and && syntax->tests.items[test].kind == GUARD_OR &&
                          !syntax->tests.items[test].negated;
    text_add(out, needs_brackets ? "(" : "");
    guard_test_print(out, syntax, target, syntax->tests.items[test]);
    text_add(out, needs_brackets ? ")" : "");
}

void guard_test_print(text *out, const rule_syntax *syntax, const design *target, guard_test test) {
    bool is_call = test.kind < GUARD_EQUAL,
         has_brackets = is_call || (test.negated && test.kind >= GUARD_AND);
    text_format(out, "%s%s%s", test.negated ? "not " : "", is_call ? guard_name(test.kind) : "",
                has_brackets ? "(" : "");
    for (uint32_t i = 0; i < guard_arity(test.kind); i++) {
        if (i)
            text_format(out, is_call ? ", " : " %s ", guard_name(test.kind));
        if (test.kind >= GUARD_AND)
            print_joined(out, syntax, target, test.operands[i], test.kind == GUARD_AND);
        else
            print_whole(out, syntax, target, &syntax->terms.items[test.operands[i]]);
    }
    text_add(out, has_brackets ? ")" : "");
}

void source_print(text *out, const rule_syntax *syntax, const design *target, bool reversed) {
    for (uint32_t i = 0; i < source_count(syntax); i++) {
        text_add(out, !i ? "" : syntax->further.items[i - 1].is_tied ? " = " : ", ");
        print_whole(out, syntax, target, source_pattern(syntax, reversed, i));
    }
}

void rule_syntax_print(text *out, const rule_syntax *syntax, const design *target) {
    source_print(out, syntax, target, false);
    text_add(out, syntax->both_ways ? " <=> " : " => ");
    print_whole(out, syntax, target, &syntax->right);
    for (uint32_t i = 0; !syntax->cell && i < syntax->guards.count; i++) {
        text_add(out, i ? " and " : " if ");
        print_joined(out, syntax, target, syntax->guards.items[i], syntax->guards.count > 1);
    }
}

void definition_print(text *out, const rule_syntax *syntax, const design *target) {
    text_format(out, "define %s(", operator_of(syntax->defines)->name);
    for (uint32_t variable = 0; variable < syntax->variable_count; variable++)
        text_format(out, "%s%s", variable ? " " : "", syntax->variables[variable]);
    text_add(out, "): ");
    print_whole(out, syntax, target, &syntax->right);
}
