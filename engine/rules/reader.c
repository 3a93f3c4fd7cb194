#include "engine/rules/reader.h"

#include "engine/logic/terms/names.h"
#include "engine/logic/terms/syntax.h"

#include <ctype.h>

rule_reader reader_begin(const char *file, const char *source, const design *target,
                         failure *error) {
    rule_reader reader = {file, target, tokens_begin(source), .error = error};
    if (target) {
        reader.names.is_plain = target->names.is_plain;
        array_append(&reader.names.defined, target->names.defined);
    }
    return reader;
}

void reader_end(rule_reader *reader) {
    array_free(&reader->names.defined);
}

bool reader_accept(rule_reader *reader, const char *spelling) {
    if (reader->tokens.next.kind != TOKEN_WORD || !token_is(reader->tokens.next, spelling))
        return false;
    tokens_take(&reader->tokens);
    return true;
}

bool reader_expect(rule_reader *reader, token_kind kind, const char *wanted) {
    if (reader->tokens.next.kind != kind)
        return reader_expected(reader, wanted);
    tokens_take(&reader->tokens);
    return true;
}

quotation reader_open_quotes(rule_reader *reader) {
    token string = reader->tokens.next;
    quotation opened = {.dialect = reader->tokens.dialect};
    if (string.kind != TOKEN_STRING || opened.dialect == DIALECT_EGGLOG)
        return opened;
    token inside = token_unquoted(string);
    opened.after = string.start + string.length;
    tokens_seek(&reader->tokens, inside.start, DIALECT_OWN, inside.start + inside.length);
    return opened;
}

bool reader_close_quotes(rule_reader *reader, quotation opened) {
    if (!opened.after)
        return true;
    if (reader->tokens.next.kind != TOKEN_END)
        return reader_expected(reader, "the closing quote");
    tokens_seek(&reader->tokens, opened.after, opened.dialect, NULL);
    return true;
}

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

/* `name` begins with a '?', though the text at `place` may not. */
static bool declare_variable(rule_reader *reader, token name, const char *place) {
    rule_syntax *syntax = reader->syntax;
    int stem = name.length - (is_rest(name) ? 3 : 0), valid = 1;
    while (valid < stem &&
           (isalnum((unsigned char)name.start[valid]) || strchr("_-'", name.start[valid])))
        valid++;
    if (stem == 1 || valid < stem)
        return refuse(reader, place, "'%.*s' is not a variable; write ?name or ?name...",
                      QUOTED(name));
    for (uint32_t i = 0; i < syntax->variable_count; i++) {
        const char *other = syntax->variables[i];
        if (!strncmp(other, name.start, (size_t)stem) && (!other[stem] || other[stem] == '.'))
            return refuse(reader, place, "this rule has both %s and %.*s; write them alike", other,
                          QUOTED(name));
    }
    if (syntax->variable_count == PATTERN_VARIABLE_LIMIT)
        return refuse(reader, place, "a rule may have at most %d variables; split it",
                      PATTERN_VARIABLE_LIMIT);
    text spelling = {0};
    text_add_bytes(&spelling, name.start, (size_t)name.length);
    syntax->rests |= (uint32_t)is_rest(name) << syntax->variable_count;
    reader->first_places[syntax->variable_count] = place;
    syntax->variables[syntax->variable_count++] = text_release(&spelling);
    return true;
}

/* Its number, or NO_ID on failure. In egglog a variable has no '?', and each `_` is a new one. */
static uint32_t variable_of(rule_reader *reader, token typed) {
    text spelling = {0};
    text_format(&spelling, "%s%.*s", *typed.start == '?' ? "" : "?", typed.length, typed.start);
    if (token_is(typed, "_"))
        text_format(&spelling, "%u", reader->syntax->variable_count);
    token name = {.start = spelling.items, .length = (int)spelling.count};
    uint32_t variable = 0;
    while (variable < reader->syntax->variable_count &&
           !token_is(name, reader->syntax->variables[variable]))
        variable++;
    bool is_known =
        variable < reader->syntax->variable_count || declare_variable(reader, name, typed.start);
    array_free(&spelling);
    return is_known ? variable : NO_ID;
}

static bool add_part(side_reading *side, const char *place, pattern_kind kind, uint32_t value,
                     id_span children) {
    side->places[pattern_add(side->shape, kind, value, children)] = place;
    return true;
}

static bool read_variable(rule_reader *reader, side_reading *side, bool takes_rests) {
    token name = tokens_take(&reader->tokens);
    uint32_t variable = variable_of(reader, name);
    if (variable == NO_ID)
        return false;
    if (is_rest(name) && !takes_rests)
        return refuse(reader, name.start,
                      "%.*s stands for any number of operands, so it belongs in a row or a sum",
                      QUOTED(name));
    return add_part(side, name.start, is_rest(name) ? PATTERN_REST : PATTERN_VARIABLE, variable,
                    EMPTY_SPAN);
}

static bool read_leaf(rule_reader *reader, side_reading *side) {
    token name = tokens_take(&reader->tokens);
    size_t length = (size_t)name.length;
    int32_t bit = reader->target ? design_find_bit(reader->target, false, name.start, length) : -1;
    text fault = {0};
    symbol label = leaf_read(name.start, length, bit, reader->names.is_plain, &fault);
    bool is_faulty = fault.count && !refuse(reader, name.start, "%s", text_string(&fault));
    array_free(&fault);
    if (label != OP_COUNT || is_faulty)
        return !is_faulty && add_part(side, name.start, PATTERN_NODE, label, EMPTY_SPAN);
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
    bool has_names = reader->target && (reader->is_query || !reader->target->is_foreign);
    term_id named = has_names ? name_read(&terms, reader->target, name.start, &length) : NO_TERM;
    if (reader->tokens.end && name.start + length > reader->tokens.end)
        named = NO_TERM;
    if (named != NO_TERM) {
        reader->tokens.cursor = name.start + length;
        tokens_take(&reader->tokens);
    }
    bool is_read =
        named == NO_TERM ? read_leaf(reader, side) : add_term(reader, side, &terms, named, name);
    term_store_free(&terms);
    return is_read;
}

/* `*kind` is OP_COUNT for a name that plain mode does not know. */
static bool read_operator(rule_reader *reader, const side_reading *side, symbol *kind) {
    token name = reader->tokens.next;
    if (name.kind != TOKEN_WORD)
        return reader_expected(reader, "an operator");
    tokens_take(&reader->tokens);
    *kind = operator_read(&reader->names, name.start, (size_t)name.length);
    if (side->is_computing && token_is(name, "-"))
        *kind = lexicon_function("-", 1);
    if (*kind != OP_COUNT || reader->names.is_plain)
        return true;
    ARRAY(const char *) names = {0};
    for (symbol known = OP_NOT; known < OP_COUNT; known++)
        array_push(&names, operator_of(known)->name);
    EACH(i, reader->names.defined)
        array_push(&names, operator_of(reader->names.defined.items[i])->name);
    text offer = {0};
    reader_offer(&offer, name, "operators", names.items, names.count);
    refuse(reader, name.start, "unknown operator '%.*s'%s%s", QUOTED(name), text_string(&offer),
           offer.items[offer.count - 1] == '?' ? "" : OWN_OPERATORS_HINT);
    array_free(&offer, &names);
    return false;
}

/* Whether a part is +, - or * of variables and numbers. If so, with `marks` it becomes computed. */
static bool is_formula(pattern *shape, uint32_t part, bool marks) {
    pattern_part *top = &shape->parts.items[part];
    if (top->kind != PATTERN_NODE || is_leaf(top->value))
        return top->kind == PATTERN_VARIABLE ||
               (top->kind == PATTERN_NODE && is_number(top->value));
    bool is_so = top->child_count == 2 && (top->value == OP_ADD || top->value == OP_MULTIPLY ||
                                           !strcmp(operator_of(top->value)->name, "-"));
    for (uint32_t i = 0; is_so && i < 2; i++)
        is_so = is_formula(shape, pattern_children(shape, part).items[i], marks);
    top->is_computed |= marks;
    return is_so;
}

static bool compute_if_formula(const side_reading *side, uint32_t part) {
    return side->may_compute && is_formula(side->shape, part, false) &&
           is_formula(side->shape, part, true);
}

static bool check_amount(rule_reader *reader, const side_reading *side) {
    uint32_t node = pattern_root(side->shape), amount = pattern_amount(side->shape, node);
    if (amount == NO_PART || side->shape->parts.items[amount].kind == PATTERN_VARIABLE)
        return true;
    symbol label = side->shape->parts.items[amount].value;
    if (is_leaf(label)
            ? symbol_operator(label) == OP_CONSTANT && symbol_payload(label) <= WIDTH_LIMIT
            : compute_if_formula(side, amount))
        return true;
    reader->syntax->is_foreign = true;
    return reader->names.is_plain ||
           refuse(reader, side->places[amount],
                  "the amount of '%s' must be a variable, or a number up to %d%s",
                  operator_of(side->shape->parts.items[node].value)->name, WIDTH_LIMIT,
                  side->may_compute ? ", or +, - and * of those" : "");
}

static bool read_part(rule_reader *reader, side_reading *side, bool takes_rests);

static bool read_operands(rule_reader *reader, side_reading *side, const char *bracket, symbol kind,
                          uint32_t *operands, uint32_t *count) {
    const operator_info *info = kind == OP_COUNT ? NULL : operator_of(kind);
    bool was_computing = side->is_computing;
    for (token next; (next = reader->tokens.next).kind != TOKEN_CLOSE;) {
        if (rule_is_over(reader) || next.kind == TOKEN_ARROW ||
            (token_is(next, "if") && next.kind == TOKEN_WORD))
            return refuse(reader, bracket, "unbalanced bracket: this '(' is never closed; add ')'");
        side->is_computing =
            was_computing || (side->may_compute && info && info->amount_at == (int)*count);
        if (!read_part(reader, side, !info || info->arity == ANY_ARITY))
            return false;
        operands[(*count)++] = pattern_root(side->shape);
    }
    side->is_computing = was_computing;
    tokens_take(&reader->tokens);
    return true;
}

static bool read_node(rule_reader *reader, side_reading *side) {
    const char *bracket = tokens_take(&reader->tokens).start;
    token name = reader->tokens.next;
    symbol kind = OP_COUNT;
    uint32_t operands[PATTERN_PART_LIMIT], count = 0;
    if (!read_operator(reader, side, &kind) ||
        !read_operands(reader, side, bracket, kind, operands, &count))
        return false;
    if (reader->names.is_plain)
        kind = operator_for_operands(kind, name.start, (size_t)name.length, count);
    if (kind == OP_COUNT)
        return refuse(reader, bracket, LEXICON_FULL);
    const operator_info *info = operator_of(kind);
    if (info->arity != ANY_ARITY && count != (uint32_t)info->arity)
        return refuse(reader, bracket, "wrong arity: '%s' takes %d operand%s, not %u", info->name,
                      info->arity, info->arity == 1 ? "" : "s", count);
    add_part(side, bracket, PATTERN_NODE, kind, (id_span){operands, count});
    /* To egglog, these are primitives that it works out. */
    for (uint32_t i = 0; reader->tokens.dialect == DIALECT_EGGLOG && is_foreign(kind) &&
                         isalpha((unsigned char)*info->name) && i < count;
         i++)
        compute_if_formula(side, operands[i]);
    return check_amount(reader, side);
}

static bool read_computed(rule_reader *reader, side_reading *side) {
    const char *sign = tokens_take(&reader->tokens).start;
    return read_node(reader, side) &&
           (compute_if_formula(side, pattern_root(side->shape)) ||
            refuse(reader, sign,
                   "'$' computes +, - and * of variables and numbers, on the right of '=>'"));
}

static bool is_egglog_variable(const rule_reader *reader, token word) {
    return reader->tokens.dialect == DIALECT_EGGLOG &&
           !isdigit((unsigned char)word.start[*word.start == '-']) && !token_is(word, "true") &&
           !token_is(word, "false");
}

/* The limit on parts bounds the recursion too. */
static bool read_part(rule_reader *reader, side_reading *side, bool takes_rests) {
    token next = reader->tokens.next;
    if (++side->begun > PATTERN_PART_LIMIT)
        return refuse(reader, next.start, "a pattern may have at most %d parts; split the rule",
                      PATTERN_PART_LIMIT);
    switch (next.kind) {
    case TOKEN_OPEN:
        return read_node(reader, side);
    case TOKEN_VARIABLE:
        return read_variable(reader, side, takes_rests);
    case TOKEN_STRING:
        return memchr(next.start, '\n', (size_t)next.length)
                   ? refuse(reader, next.start, "this quote is not closed on its line")
                   : read_leaf(reader, side);
    case TOKEN_WORD:
        if (token_is(next, "$") && next.start[1] == '(')
            return read_computed(reader, side);
        return is_egglog_variable(reader, next) ? read_variable(reader, side, takes_rests)
                                                : read_word(reader, side);
    default:
        return reader_expected(reader, "a pattern such as (& ?a ?b)");
    }
}

bool reader_pattern(rule_reader *reader, side_reading *side, bool may_be_rest) {
    quotation quotes = reader_open_quotes(reader);
    return read_part(reader, side, may_be_rest) && reader_close_quotes(reader, quotes);
}
