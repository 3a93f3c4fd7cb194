#include "engine/rules/definitions.h"

#include "engine/logic/terms/names.h"

static bool read_parameters(rule_reader *reader) {
    rule_syntax *syntax = reader->syntax;
    if (!reader_expect(reader, TOKEN_OPEN,
                       "'(' and its variables, as in 'define maj(?a ?b ?c): ...'"))
        return false;
    side_reading side = {.shape = &syntax->left};
    while (reader->tokens.next.kind == TOKEN_VARIABLE) {
        token name = reader->tokens.next;
        if (!reader_pattern(reader, &side, false))
            return false;
        if (syntax->left.parts.count > syntax->variable_count)
            return refuse(reader, name.start, "%.*s comes twice; give each operand its own name",
                          QUOTED(name));
        if (syntax->variable_count > OPERAND_LIMIT)
            return refuse(reader, name.start, "an operator may have at most %d operands",
                          OPERAND_LIMIT);
        if (reader->tokens.next.kind == TOKEN_COMMA)
            tokens_take(&reader->tokens);
    }
    if (!syntax->variable_count)
        return reader_expected(reader, "a variable such as ?a");
    if (!reader_expect(reader, TOKEN_CLOSE, "a variable or ')'"))
        return false;
    const char *colon = reader->tokens.next.start;
    if (*colon != ':')
        return refuse(reader, reader->tokens.consumed, "expected ':' and a term here");
    tokens_seek(&reader->tokens, colon + 1, DIALECT_OWN, NULL);
    return true;
}

static bool check_variables(rule_reader *reader, const side_reading *body, uint32_t arity) {
    rule_syntax *syntax = reader->syntax;
    if (syntax->variable_count > arity)
        return refuse(reader, reader->first_places[arity],
                      "%s is unbound: it is not one of the operands", syntax->variables[arity]);
    for (uint32_t variable = 0; variable < arity; variable++)
        if (!mask_has(pattern_variables(body->shape), variable))
            return refuse(reader, reader->first_places[variable],
                          "the term does not use %s; leave it out", syntax->variables[variable]);
    EACH(part, body->shape->parts) {
        uint32_t amount = pattern_amount(body->shape, part);
        if (part_is_input(&body->shape->parts.items[part]))
            return refuse(reader, body->places[part],
                          "a definition reads only its operands, and not the design's inputs");
        if (amount != NO_PART && !is_number(body->shape->parts.items[amount].kind == PATTERN_NODE
                                                ? body->shape->parts.items[amount].value
                                                : OP_COUNT))
            return refuse(reader, body->places[amount], "in a definition, an amount is a number");
    }
    return true;
}

/* The part that gives a gate more than a bit; else NO_PART. */
static uint32_t ill_typed_part(const pattern *opened) {
    value_range variables[OPERAND_LIMIT];
    for (uint32_t variable = 0; variable < OPERAND_LIMIT; variable++)
        variables[variable] =
            (value_range){0, mask_has(pattern_bit_variables(opened), variable) ? 1 : 3};
    pattern below = *opened;
    EACH(part, opened->parts) {
        id_span operands = pattern_children(opened, part);
        EACH(i, operands) {
            below.parts.count = operands.items[i] + 1;
            if (operator_of(opened->parts.items[part].value)->on_bits &&
                !range_is_bit(pattern_range(&below, variables)))
                return operands.items[i];
        }
    }
    return NO_PART;
}

static bool intern(rule_reader *reader, token name, const side_reading *body, const pattern *opened,
                   const uint32_t *sources) {
    rule_syntax *syntax = reader->syntax;
    syntax->defines =
        lexicon_define(name.start, (size_t)name.length, syntax->variable_count, opened);
    if (syntax->defines == OP_COUNT)
        return refuse(reader, name.start, LEXICON_FULL);
    uint32_t faulty = ill_typed_part(opened);
    if (faulty != NO_PART && !reader->names.is_plain)
        return refuse(reader, body->places[sources[faulty]],
                      "a gate or adder cell takes only bits, and this can be above 1");
    syntax->is_foreign |= is_foreign(syntax->defines) || faulty != NO_PART;
    uint32_t operands[OPERAND_LIMIT] = {0};
    for (uint32_t variable = 0; variable < syntax->variable_count; variable++)
        operands[variable] = variable;
    pattern_add(&syntax->left, PATTERN_NODE, syntax->defines,
                (id_span){operands, syntax->variable_count});
    array_push(&reader->names.defined, syntax->defines);
    return true;
}

bool definition_read(rule_reader *reader, token name) {
    symbol known = operator_read(&reader->names, name.start, (size_t)name.length);
    if (known != OP_COUNT && !is_defined(known))
        return refuse(reader, name.start, "'%.*s' is built in; choose another name", QUOTED(name));
    if (!read_parameters(reader))
        return false;
    uint32_t arity = reader->syntax->variable_count, sources[PATTERN_PART_LIMIT];
    side_reading body = {.shape = &reader->syntax->right};
    if (!reader_pattern(reader, &body, false) || !check_variables(reader, &body, arity))
        return false;
    EACH(part, body.shape->parts)
        if (body.shape->parts.items[part].kind == PATTERN_NODE &&
            !is_leaf(body.shape->parts.items[part].value) &&
            token_is(name, operator_of(body.shape->parts.items[part].value)->name))
            return refuse(reader, body.places[part], "a definition cannot use its own name");
    pattern opened = {0};
    bool is_read = pattern_open(&opened, body.shape, sources)
                       ? intern(reader, name, &body, &opened, sources)
                       : refuse(reader, name.start, TOO_LARGE_OPENED, PATTERN_PART_LIMIT);
    pattern_free(&opened);
    return is_read;
}
