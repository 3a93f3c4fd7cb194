#include "engine/rules/guard_reader.h"

/* This bounds the recursion too. */
enum { TEST_LIMIT = 64 };

uint32_t guard_read_term(rule_reader *reader, bool may_be_rest) {
    rule_syntax *syntax = reader->syntax;
    array_resize(&syntax->terms, syntax->terms.count + 1);
    side_reading side = {.shape = &array_last(&syntax->terms)};
    if (!reader_pattern(reader, &side, may_be_rest))
        return NO_ID;
    for (uint32_t part = 0; part < pattern_root(side.shape); part++)
        if (side.shape->parts.items[part].kind == PATTERN_REST) {
            refuse(reader, side.places[part], "a guard tests a rest alone, and not inside a term");
            return NO_ID;
        }
    return syntax->terms.count - 1;
}

guard_kind comparison_at(const char *sign) {
    guard_kind kind = GUARD_EQUAL;
    while (kind < GUARD_AND && strncmp(sign, guard_name(kind), strlen(guard_name(kind))) != 0)
        kind++;
    return kind;
}

static guard_kind call_named(token name) {
    guard_kind kind = 0;
    while (kind < GUARD_EQUAL && !token_is(name, guard_name(kind)))
        kind++;
    return kind;
}

static bool refuse_unknown(rule_reader *reader, token name) {
    if (reader->tokens.dialect == DIALECT_RUST)
        return refuse(
            reader, name.start,
            "this condition is Rust code, which cannot run here; write a guard in its place, "
            "such as `if ?b != 0`, `if const(?c)` or `if sym(?x) and ?x != ?y`");
    const char *names[GUARD_EQUAL];
    for (guard_kind kind = 0; kind < GUARD_EQUAL; kind++)
        names[kind] = guard_name(kind);
    text offer = {0};
    reader_offer(&offer, name, "guards", names, GUARD_EQUAL);
    refuse(reader, name.start, "unknown guard '%.*s'%s", QUOTED(name), text_string(&offer));
    array_free(&offer);
    return false;
}

static bool read_call(rule_reader *reader, guard_test *test) {
    test->kind = call_named(tokens_take(&reader->tokens));
    const char *bracket = reader->tokens.next.start;
    if (!reader_expect(reader, TOKEN_OPEN, "'(' and the guard's variables"))
        return false;
    uint32_t count = 0, arity = guard_arity(test->kind);
    do {
        if (reader->tokens.next.kind == TOKEN_CLOSE)
            return reader_expected(reader, "a variable");
        if ((test->operands[count++ % 2] = guard_read_term(reader, true)) == NO_ID)
            return false;
    } while (reader->tokens.next.kind == TOKEN_COMMA && reader_expect(reader, TOKEN_COMMA, "','"));
    if (!reader_expect(reader, TOKEN_CLOSE, count < arity ? "','" : "')'"))
        return false;
    return count == arity ||
           refuse(reader, bracket, "wrong arity: '%s' takes %u variable%s, not %u",
                  guard_name(test->kind), arity, arity == 1 ? "" : "s", count);
}

static bool read_comparison(rule_reader *reader, guard_test *test) {
    if ((test->operands[0] = guard_read_term(reader, false)) == NO_ID)
        return false;
    const char *sign = reader->tokens.next.start;
    test->kind = reader->tokens.next.kind == TOKEN_WORD ? comparison_at(sign) : GUARD_AND;
    if (test->kind == GUARD_AND)
        return reader_expected(reader, "'=', '!=', '<', '<=', '>' or '>='");
    sign += strlen(guard_name(test->kind));
    tokens_seek(&reader->tokens, sign + (test->kind == GUARD_EQUAL && *sign == '='),
                reader->tokens.dialect, reader->tokens.end);
    return (test->operands[1] = guard_read_term(reader, false)) != NO_ID;
}

/* A bracket opens a term if an operator follows it, and otherwise a group of tests. */
static bool opens_group(token_stream ahead) {
    tokens_take(&ahead);
    token first = tokens_take(&ahead);
    return first.kind != TOKEN_WORD || token_is(first, "not") ||
           comparison_at(ahead.next.start) != GUARD_AND ||
           (call_named(first) != GUARD_EQUAL && ahead.next.kind == TOKEN_OPEN);
}

static bool is_compared(token_stream ahead) {
    tokens_take(&ahead);
    return ahead.next.kind == TOKEN_WORD && comparison_at(ahead.next.start) != GUARD_AND;
}

static uint32_t read_joined(rule_reader *reader, guard_kind joint, uint32_t depth);

static bool read_single(rule_reader *reader, guard_test *test) {
    token next = reader->tokens.next;
    if (next.kind == TOKEN_WORD && !is_compared(reader->tokens))
        return call_named(next) == GUARD_EQUAL ? refuse_unknown(reader, next)
                                               : read_call(reader, test);
    if (next.kind == TOKEN_WORD || next.kind == TOKEN_VARIABLE || next.kind == TOKEN_OPEN ||
        next.kind == TOKEN_STRING)
        return read_comparison(reader, test);
    return reader_expected(reader, "a guard such as bit(?a)");
}

static uint32_t read_test(rule_reader *reader, uint32_t depth) {
    bool negated = false;
    while (reader_accept(reader, "not"))
        negated = !negated;
    if (depth + reader->syntax->tests.count >= TEST_LIMIT) {
        refuse(reader, reader->tokens.next.start, "a guard may have at most %d parts", TEST_LIMIT);
        return NO_ID;
    }
    if (reader->tokens.next.kind != TOKEN_OPEN || !opens_group(reader->tokens)) {
        guard_test test = {.negated = negated};
        return read_single(reader, &test) ? syntax_add_test(reader->syntax, test) : NO_ID;
    }
    tokens_take(&reader->tokens);
    uint32_t group = read_joined(reader, GUARD_OR, depth + 1);
    if (group == NO_ID || !reader_expect(reader, TOKEN_CLOSE, "'and', 'or' or ')'"))
        return NO_ID;
    reader->syntax->tests.items[group].negated ^= negated;
    return group;
}

static uint32_t read_operand(rule_reader *reader, guard_kind joint, uint32_t depth) {
    return joint == GUARD_OR ? read_joined(reader, GUARD_AND, depth) : read_test(reader, depth);
}

static uint32_t read_joined(rule_reader *reader, guard_kind joint, uint32_t depth) {
    uint32_t whole = read_operand(reader, joint, depth);
    while (whole != NO_ID && reader_accept(reader, guard_name(joint))) {
        uint32_t next = read_operand(reader, joint, depth);
        whole = next == NO_ID
                    ? NO_ID
                    : syntax_add_test(reader->syntax, (guard_test){joint, false, {whole, next}});
    }
    return whole;
}

static void require(rule_syntax *syntax, uint32_t index) {
    guard_test test = syntax->tests.items[index];
    if (test.kind != GUARD_AND || test.negated) {
        array_push(&syntax->guards, index);
        return;
    }
    require(syntax, test.operands[0]);
    require(syntax, test.operands[1]);
}

bool guard_read(rule_reader *reader) {
    while (reader_accept(reader, "if")) {
        uint32_t whole = read_joined(reader, GUARD_OR, 0);
        if (whole == NO_ID)
            return false;
        require(reader->syntax, whole);
    }
    return true;
}
