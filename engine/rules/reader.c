#include "engine/rules/reader.h"

#include "engine/logic/terms/names.h"

#include <ctype.h>

static bool rule_is_over(const rule_reader *reader) {
    token_kind kind = reader->tokens.next.kind;
    return kind == TOKEN_END || kind == TOKEN_LABEL || kind == TOKEN_SECTION;
}

bool reader_expected(rule_reader *reader, const char *wanted) {
    token next = reader->tokens.next;
    if (rule_is_over(reader))
        return refuse(reader, reader->tokens.consumed, "expected %s here", wanted);
    if (next.kind == TOKEN_CLOSE)
        return refuse(reader, next.start, "unbalanced bracket: expected %s, not ')'", wanted);
    return refuse(reader, next.start, "expected %s, not '%.*s'", wanted, QUOTED(next));
}

void reader_offer(text *out, token typed, const char *kind, const char *const *candidates,
                  uint32_t count) {
    text spelling = {0};
    text_add_bytes(&spelling, typed.start, (size_t)typed.length);
    suggestion best = {.typed = text_string(&spelling)};
    /* Any one character is a single edit from every sign. */
    for (uint32_t i = 0; i < count && typed.length > 1; i++)
        suggestion_consider(&best, candidates[i]);
    array_free(&spelling);
    if (best.nearest) {
        text_format(out, "; did you mean '%s'?", best.nearest);
        return;
    }
    text_format(out, "; the %s are", kind);
    for (uint32_t i = 0; i < count; i++)
        text_format(out, " %s", candidates[i]);
}

static bool is_rest(token name) {
    return name.length > 3 && !memcmp(name.start + name.length - 3, "...", 3);
}

uint32_t reader_variable(const rule_reader *reader, token name) {
    for (uint32_t i = 0; i < reader->syntax->variable_count; i++)
        if (token_is(name, reader->syntax->variables[i]))
            return i;
    return NO_ID;
}

static bool declare_variable(rule_reader *reader, token name) {
    rule_syntax *syntax = reader->syntax;
    int stem = name.length - (is_rest(name) ? 3 : 0), valid = 1;
    while (valid < stem &&
           (isalnum((unsigned char)name.start[valid]) || strchr("_-'", name.start[valid])))
        valid++;
    if (stem == 1 || valid < stem)
        return refuse(reader, name.start, "'%.*s' is not a variable; write ?name or ?name...",
                      QUOTED(name));
    for (uint32_t i = 0; i < syntax->variable_count; i++) {
        const char *other = syntax->variables[i];
        if (!strncmp(other, name.start, (size_t)stem) && (!other[stem] || other[stem] == '.'))
            return refuse(reader, name.start, "this rule has both %s and %.*s; write them alike",
                          other, QUOTED(name));
    }
    if (syntax->variable_count == PATTERN_VARIABLE_LIMIT)
        return refuse(reader, name.start, "a rule may have at most %d variables; split it",
                      PATTERN_VARIABLE_LIMIT);
    text spelling = {0};
    text_add_bytes(&spelling, name.start, (size_t)name.length);
    syntax->rests |= (uint32_t)is_rest(name) << syntax->variable_count;
    syntax->variables[syntax->variable_count++] = text_release(&spelling);
    return true;
}

static bool add_part(side_reading *side, const char *place, pattern_kind kind, uint32_t value,
                     id_span children) {
    side->places[pattern_add(side->shape, kind, value, children)] = place;
    return true;
}

static bool read_variable(rule_reader *reader, side_reading *side, bool takes_rests) {
    token name = tokens_take(&reader->tokens);
    if (reader_variable(reader, name) == NO_ID && !declare_variable(reader, name))
        return false;
    if (is_rest(name) && !takes_rests)
        return refuse(reader, name.start,
                      "%.*s stands for any number of operands, so it belongs in a row or a sum",
                      QUOTED(name));
    return add_part(side, name.start, is_rest(name) ? PATTERN_REST : PATTERN_VARIABLE,
                    reader_variable(reader, name), EMPTY_SPAN);
}

static bool read_leaf(rule_reader *reader, side_reading *side) {
    token name = tokens_take(&reader->tokens);
    size_t length = (size_t)name.length;
    if (strspn(name.start, "0123456789") == length) {
        unsigned long value = strtoul(name.start, NULL, 10);
        if (value >= PAYLOAD_LIMIT)
            return refuse(reader, name.start,
                          "a constant must be below %d; write a larger one as a row of bits",
                          PAYLOAD_LIMIT);
        return add_part(side, name.start, PATTERN_NODE, symbol_make(OP_CONSTANT, (uint32_t)value),
                        EMPTY_SPAN);
    }
    int32_t bit = reader->target ? design_find_bit(reader->target, false, name.start, length) : -1;
    if (bit >= 0)
        return add_part(side, name.start, PATTERN_NODE, symbol_make(OP_INPUT, (uint32_t)bit),
                        EMPTY_SPAN);
    if (operator_named(name.start, length) != OP_COUNT)
        return refuse(reader, name.start, "an operator comes first in its brackets: (%.*s ...)",
                      QUOTED(name));
    return refuse(reader, name.start,
                  "the design has no input bit '%.*s'; a variable is written with '?', as in ?a",
                  QUOTED(name));
}

/* Spells a term out as parts, all placed at its name. */
static bool add_term(rule_reader *reader, side_reading *side, const term_store *terms, term_id term,
                     token name) {
    uint32_t operands[PATTERN_PART_LIMIT];
    id_span children = term_children(terms, term);
    EACH(i, children) {
        if (++side->begun > PATTERN_PART_LIMIT ||
            (is_shape(term_symbol(terms, term)) && !reader->is_query))
            return refuse(reader, name.start,
                          "%.*s stands for more than a pattern can spell out; use a variable",
                          QUOTED(name));
        if (!add_term(reader, side, terms, children.items[i], name))
            return false;
        operands[i] = pattern_root(side->shape);
    }
    return add_part(side, name.start, PATTERN_NODE, term_symbol(terms, term),
                    (id_span){operands, children.count});
}

static bool read_word(rule_reader *reader, side_reading *side) {
    token name = reader->tokens.next;
    size_t length = (size_t)name.length;
    term_store terms = {0};
    term_id named =
        reader->target ? name_read(&terms, reader->target, name.start, &length) : NO_TERM;
    if (named != NO_TERM) {
        reader->tokens.cursor = name.start + length;
        tokens_take(&reader->tokens);
    }
    bool is_read =
        named == NO_TERM ? read_leaf(reader, side) : add_term(reader, side, &terms, named, name);
    term_store_free(&terms);
    return is_read;
}

static bool read_operator(rule_reader *reader, symbol *kind) {
    token name = reader->tokens.next;
    if (name.kind != TOKEN_WORD)
        return reader_expected(reader, "an operator");
    tokens_take(&reader->tokens);
    *kind = reader->is_query && reader->target
                ? operator_read(reader->target, name.start, (size_t)name.length)
                : operator_named(name.start, (size_t)name.length);
    if (*kind != OP_COUNT)
        return true;
    const char *names[OP_COUNT - OP_NOT];
    for (uint32_t i = 0; i < COUNT_OF(names); i++)
        names[i] = operator_of(OP_NOT + i)->name;
    text offer = {0};
    reader_offer(&offer, name, "operators", names, COUNT_OF(names));
    refuse(reader, name.start, "unknown operator '%.*s'%s", QUOTED(name), text_string(&offer));
    array_free(&offer);
    return false;
}

static bool check_amount(rule_reader *reader, const side_reading *side) {
    uint32_t node = pattern_root(side->shape), amount = pattern_amount(side->shape, node);
    if (amount == NO_PART || side->shape->parts.items[amount].kind == PATTERN_VARIABLE)
        return true;
    symbol label = side->shape->parts.items[amount].value;
    if (symbol_operator(label) == OP_CONSTANT && symbol_payload(label) <= WIDTH_LIMIT)
        return true;
    return refuse(reader, side->places[amount],
                  "the amount of '%s' must be a variable, or a number up to %d",
                  operator_of(side->shape->parts.items[node].value)->name, WIDTH_LIMIT);
}

static bool read_part(rule_reader *reader, side_reading *side, bool takes_rests);

static bool read_node(rule_reader *reader, side_reading *side) {
    const char *bracket = tokens_take(&reader->tokens).start;
    symbol kind = OP_COUNT;
    if (!read_operator(reader, &kind))
        return false;
    const operator_info *info = operator_of(kind);
    uint32_t operands[PATTERN_PART_LIMIT], count = 0;
    for (token next; (next = reader->tokens.next).kind != TOKEN_CLOSE;) {
        if (rule_is_over(reader) || next.kind == TOKEN_ARROW ||
            (token_is(next, "if") && next.kind == TOKEN_WORD))
            return refuse(reader, bracket, "unbalanced bracket: this '(' is never closed; add ')'");
        if (!read_part(reader, side, info->arity == ANY_ARITY))
            return false;
        operands[count++] = pattern_root(side->shape);
    }
    tokens_take(&reader->tokens);
    if (info->arity != ANY_ARITY && count != (uint32_t)info->arity)
        return refuse(reader, bracket, "wrong arity: '%s' takes %d operand%s, not %u", info->name,
                      info->arity, info->arity == 1 ? "" : "s", count);
    add_part(side, bracket, PATTERN_NODE, kind, (id_span){operands, count});
    return check_amount(reader, side);
}

/* The limit on parts bounds the recursion too. */
static bool read_part(rule_reader *reader, side_reading *side, bool takes_rests) {
    if (++side->begun > PATTERN_PART_LIMIT)
        return refuse(reader, reader->tokens.next.start,
                      "a pattern may have at most %d parts; split the rule", PATTERN_PART_LIMIT);
    switch (reader->tokens.next.kind) {
    case TOKEN_OPEN:
        return read_node(reader, side);
    case TOKEN_VARIABLE:
        return read_variable(reader, side, takes_rests);
    case TOKEN_WORD:
        return read_word(reader, side);
    default:
        return reader_expected(reader, "a pattern such as (& ?a ?b)");
    }
}

bool reader_pattern(rule_reader *reader, side_reading *side) {
    return read_part(reader, side, false);
}
