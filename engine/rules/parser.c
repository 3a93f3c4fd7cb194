#include "engine/rules/parser.h"

#include "engine/egraph/provenance.h"
#include "engine/rules/compressor_reader.h"
#include "engine/rules/reader.h"

#include <ctype.h>
#include <stdio.h>

static bool accept_word(rule_reader *reader, const char *spelling) {
    if (reader->tokens.next.kind != TOKEN_WORD || !token_is(reader->tokens.next, spelling))
        return false;
    tokens_take(&reader->tokens);
    return true;
}

static bool expect(rule_reader *reader, token_kind kind, const char *wanted) {
    if (reader->tokens.next.kind != kind)
        return reader_expected(reader, wanted);
    tokens_take(&reader->tokens);
    return true;
}

static bool read_guard_kind(rule_reader *reader, guard_kind *kind) {
    token name = reader->tokens.next;
    if (!expect(reader, TOKEN_WORD, "a guard such as bit(?a)"))
        return false;
    const char *names[GUARD_COUNT];
    for (*kind = 0; *kind < GUARD_COUNT; ++*kind) {
        names[*kind] = guard_name(*kind);
        if (token_is(name, names[*kind]))
            return true;
    }
    text offer = {0};
    reader_offer(&offer, name, "guards", names, GUARD_COUNT);
    refuse(reader, name.start, "unknown guard '%.*s'%s", QUOTED(name), text_string(&offer));
    array_free(&offer);
    return false;
}

static bool read_guard_variables(rule_reader *reader, guard_test *test) {
    const char *bracket = reader->tokens.next.start;
    if (!expect(reader, TOKEN_OPEN, "'(' and the guard's variables"))
        return false;
    uint32_t count = 0, arity = guard_arity(test->kind);
    do {
        token name = reader->tokens.next;
        if (!expect(reader, TOKEN_VARIABLE, "a variable"))
            return false;
        uint32_t variable = reader_variable(reader, name);
        if (variable == NO_ID)
            return refuse(reader, name.start, "%.*s is unbound: the left side does not have it",
                          QUOTED(name));
        test->variables[count++ % 2] = variable;
    } while (reader->tokens.next.kind == TOKEN_COMMA && expect(reader, TOKEN_COMMA, "','"));
    if (!expect(reader, TOKEN_CLOSE, count < arity ? "','" : "')'"))
        return false;
    return count == arity ||
           refuse(reader, bracket, "wrong arity: '%s' takes %u variable%s, not %u",
                  guard_name(test->kind), arity, arity == 1 ? "" : "s", count);
}

static bool read_guards(rule_reader *reader) {
    for (const char *joint = "if"; accept_word(reader, joint); joint = "and") {
        guard_test test = {0};
        while (accept_word(reader, "not"))
            test.negated = !test.negated;
        if (!read_guard_kind(reader, &test.kind) || !read_guard_variables(reader, &test))
            return false;
        array_push(&reader->syntax->guards, test);
    }
    return true;
}

static bool check_searchable(rule_reader *reader, const side_reading *side, const char *role) {
    uint32_t root = pattern_root(side->shape);
    return side->shape->parts.items[root].kind == PATTERN_NODE ||
           refuse(reader, side->places[root],
                  "%s is a bare variable, which would match everything; give it an operator", role);
}

/* Checks that a match of `from` gives all that is needed to build `to`. */
static bool check_direction(rule_reader *reader, const side_reading *from, const side_reading *to,
                            const char *role) {
    if (!check_searchable(reader, from, role))
        return false;
    uint32_t bound = pattern_variables(from->shape);
    uint32_t amounts = pattern_amount_variables(from->shape);
    const pattern_part *parts = to->shape->parts.items;
    EACH(part, to->shape->parts) {
        if (parts[part].kind != PATTERN_NODE && !mask_has(bound, parts[part].value))
            return refuse(reader, to->places[part], "%s is unbound: %s does not have it",
                          reader->syntax->variables[parts[part].value], role);
        uint32_t amount = pattern_amount(to->shape, part);
        if (amount != NO_PART && parts[amount].kind == PATTERN_VARIABLE &&
            !mask_has(amounts, parts[amount].value))
            return refuse(reader, to->places[amount],
                          "%s is an amount here, so it must be one in %s too",
                          reader->syntax->variables[parts[amount].value], role);
    }
    return true;
}

static bool read_definition(rule_reader *reader, bool is_compressor) {
    rule_syntax *syntax = reader->syntax;
    side_reading left = {.shape = &syntax->left}, right = {.shape = &syntax->right};
    if (!reader_pattern(reader, &left))
        return false;
    token arrow = reader->tokens.next;
    syntax->both_ways = token_is(arrow, "<=>");
    if (!expect(reader, TOKEN_ARROW, "'=>' or '<=>'") || !reader_pattern(reader, &right) ||
        !check_direction(reader, &left, &right, "the left side"))
        return false;
    if (!is_compressor)
        return (!syntax->both_ways ||
                check_direction(reader, &right, &left, "the right side of this two-way rule")) &&
               read_guards(reader);
    if (syntax->both_ways)
        return refuse(reader, arrow.start, "a compressor goes one way; write '=>'");
    if (reader->tokens.next.kind == TOKEN_WORD && token_is(reader->tokens.next, "if"))
        return refuse(reader, reader->tokens.next.start,
                      "a compressor takes no guard: its variables are any bits of one column");
    return compressor_read(reader, &left, &right);
}

static bool check_name(rule_reader *reader, token name, const parsed_rules *earlier) {
    for (int i = 0; i < name.length; i++)
        if (!isalnum((unsigned char)name.start[i]) && (!i || !strchr("-_.", name.start[i])))
            return refuse(reader, name.start + i,
                          "a rule's name is letters and digits, with '-', '_' or '.' inside");
    EACH(i, *earlier)
        if (token_is(name, earlier->items[i].name))
            return refuse(reader, name.start, "line %u has a rule named '%.*s' already; rename one",
                          earlier->items[i].line, QUOTED(name));
    return earlier->count < RULE_LIMIT ||
           refuse(reader, name.start, "there may be at most %d rules", RULE_LIMIT);
}

static char *summary_of(token name) {
    text summary = {0};
    if (name.comment) {
        const char *start = name.comment + strspn(name.comment, "# \t");
        text_add_bytes(&summary, start, strcspn(start, "\r\n"));
    }
    return text_release(&summary);
}

/* What the last header says of the rules under it. */
typedef struct {
    uint32_t phases;
    bool has_compressors;
} section;

static bool read_rule(rule_reader *reader, section under, parsed_rules *out) {
    token name = reader->tokens.next;
    bool continues_line = reader->syntax && !memchr(reader->tokens.consumed, '\n',
                                                    (size_t)(name.start - reader->tokens.consumed));
    const char *wanted = "a rule, as in 'name: (& ?a ?a) => ?a'";
    if (continues_line)
        wanted = reader->syntax->guards.count ? "'and' or the end of the line"
                                              : "'if' or the end of the line";
    if (!expect(reader, TOKEN_LABEL, wanted) || !check_name(reader, name, out))
        return false;
    text spelling = {0};
    text_add_bytes(&spelling, name.start, (size_t)name.length);
    reader->syntax = allocate(1, sizeof *reader->syntax);
    array_push(out, (parsed_rule){text_release(&spelling), summary_of(name),
                                  (size_t)(name.start - reader->tokens.source), name.line,
                                  under.phases, reader->syntax});
    return read_definition(reader, under.has_compressors);
}

static bool read_section(rule_reader *reader, uint32_t phase_count, section *under) {
    token typed = tokens_take(&reader->tokens);
    char header[32] = "", digit[2] = "";
    int length = 0;
    snprintf(header, sizeof header, "%.*s", typed.length, typed.start);
    if (sscanf(header, "[ compressors %1[]]%n", digit, &length) == 1 && length == typed.length) {
        *under = (section){.has_compressors = true};
        return true;
    }
    if (sscanf(header, "[ phase %1[0-9] ]%n", digit, &length) != 1 ||
        (uint32_t)(digit[0] - '0') >= phase_count || length != typed.length)
        return refuse(
            reader, typed.start,
            "unknown section; write [phase 1], [phase 2], [compressors], or [phase 0] for the pre-pass");
    *under = (section){.phases = 1U << (digit[0] - '0')};
    return true;
}

bool rules_parse(const char *file, const char *source, const design *target, uint32_t phase_count,
                 parsed_rules *out, failure *error) {
    rule_reader reader = {file, target, tokens_begin(source), error, NULL, false};
    section under = {0};
    while (reader.tokens.next.kind != TOKEN_END)
        if (reader.tokens.next.kind == TOKEN_SECTION ? !read_section(&reader, phase_count, &under)
                                                     : !read_rule(&reader, under, out))
            return false;
    return true;
}

void parsed_rules_free(parsed_rules *rules) {
    EACH(i, *rules) {
        free(rules->items[i].name);
        free(rules->items[i].summary);
        rule_syntax_free(rules->items[i].syntax);
    }
    array_free(rules);
}

rule_syntax *query_parse(const char *file, const char *source, const design *target,
                         failure *error) {
    rule_syntax *syntax = allocate(1, sizeof *syntax);
    rule_reader reader = {file, target, tokens_begin(source), error, syntax, true};
    side_reading side = {.shape = &syntax->left};
    if (reader_pattern(&reader, &side) && check_searchable(&reader, &side, "the pattern") &&
        read_guards(&reader) && expect(&reader, TOKEN_END, "a guard or the end of the pattern"))
        return syntax;
    rule_syntax_free(syntax);
    return NULL;
}
