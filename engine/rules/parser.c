#include "engine/rules/parser.h"

#include "engine/egraph/provenance.h"
#include "engine/rules/compressor_reader.h"
#include "engine/rules/definitions.h"
#include "engine/rules/guard_reader.h"
#include "engine/rules/imports.h"
#include "engine/rules/sides.h"

#include <ctype.h>
#include <stdio.h>

/* The planner reads gates, so a compressor is built with its definitions written out. */
static bool read_compressor(rule_reader *reader, const rule_sides *sides) {
    pattern opened = {0};
    side_reading right = {.shape = &opened};
    uint32_t sources[PATTERN_PART_LIMIT];
    bool is_read = pattern_open(&opened, sides->right.shape, sources) ||
                   refuse(reader, sides->right.places[0], TOO_LARGE_OPENED, PATTERN_PART_LIMIT);
    EACH(part, opened.parts)
        right.places[part] = sides->right.places[sources[part]];
    is_read = is_read && compressor_read(reader, &sides->left.items[0]->side, &right);
    pattern_free(&opened);
    return is_read;
}

static bool read_sides(rule_reader *reader, rule_sides *sides, bool is_compressor) {
    if (!sides_read_left(reader, sides))
        return false;
    token arrow = reader->tokens.next;
    reader->syntax->both_ways = token_is(arrow, "<=>");
    if (!reader_expect(reader, TOKEN_ARROW, "'=>' or '<=>'") || !sides_read_right(reader, sides))
        return false;
    if (!is_compressor)
        return guard_read(reader) && sides_finish(reader, sides);
    if (reader->syntax->both_ways)
        return refuse(reader, arrow.start, "a compressor goes one way; write '=>'");
    if (reader->tokens.next.kind == TOKEN_WORD && token_is(reader->tokens.next, "if"))
        return refuse(reader, reader->tokens.next.start,
                      "a compressor takes no guard: its variables are any bits of one column");
    return sides_finish(reader, sides) && read_compressor(reader, sides);
}

static bool check_spelling(rule_reader *reader, token name) {
    for (int i = 0; i < name.length; i++)
        if (!isalnum((unsigned char)name.start[i]) && (!i || !strchr("-_.", name.start[i])))
            return refuse(reader, name.start + i,
                          "a rule's name is letters and digits, with '-', '_' or '.' inside");
    return true;
}

/* Of the last of the rules. */
static bool check_unique(rule_reader *reader, const parsed_rules *rules) {
    const parsed_rule *own = &array_last(rules);
    const char *place = reader->tokens.source + own->offset;
    for (const parsed_rule *other = rules->items; *own->name && other < own; other++)
        if (!strcmp(own->name, other->name))
            return refuse(reader, place, "line %u has a rule named '%.60s' already; rename one",
                          other->line, own->name);
    return rules->count <= RULE_LIMIT ||
           refuse(reader, place, "there may be at most %d rules", RULE_LIMIT);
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
    bool has_compressors, is_unchecked;
} section;

/* `name` has no length if the rule gets one later. */
static void begin_rule(rule_reader *reader, token name, section under, parsed_rules *out) {
    text spelling = {0};
    text_add_bytes(&spelling, name.start, (size_t)name.length);
    reader->syntax = allocate(1, sizeof *reader->syntax);
    reader->syntax->is_trusted = under.is_unchecked;
    array_push(out, (parsed_rule){text_release(&spelling), summary_of(name),
                                  (size_t)(name.start - reader->tokens.source), name.line,
                                  under.phases, reader->syntax});
}

static bool read_rule(rule_reader *reader, section under, parsed_rules *out) {
    token name = reader->tokens.next;
    bool continues_line = reader->syntax && !memchr(reader->tokens.consumed, '\n',
                                                    (size_t)(name.start - reader->tokens.consumed));
    const char *wanted = "a rule, as in 'name: (& ?a ?a) => ?a'";
    if (continues_line)
        wanted = reader->syntax->guards.count ? "'and', 'or' or the end of the line"
                                              : "'if' or the end of the line";
    if (!reader_expect(reader, TOKEN_LABEL, wanted) || !check_spelling(reader, name))
        return false;
    begin_rule(reader, name, under, out);
    rule_sides sides = {0};
    bool is_read = check_unique(reader, out) && read_sides(reader, &sides, under.has_compressors);
    sides_free(&sides);
    return is_read;
}

/* An operator can come up in any phase, so its rule runs in them all. */
static bool read_definition(rule_reader *reader, section under, parsed_rules *out) {
    const char *comment = tokens_take(&reader->tokens).comment;
    token name = reader->tokens.next;
    name.comment = comment;
    if (!reader_expect(reader, TOKEN_WORD,
                       "a name and its variables, as in 'define maj(?a ?b ?c): ...'") ||
        !check_spelling(reader, name))
        return false;
    begin_rule(reader, name, (section){.is_unchecked = under.is_unchecked}, out);
    return check_unique(reader, out) && definition_read(reader, name);
}

static bool read_import(rule_reader *reader, import_kind kind, section under, parsed_rules *out) {
    token start = reader->tokens.next;
    if (under.has_compressors)
        return refuse(reader, start.start,
                      "a compressor is written as 'name: (sum ?a ?b ?c) => (row CARRY SUM)'");
    start.length = 0;
    begin_rule(reader, start, under, out);
    text name = {0};
    bool is_read = import_rule(reader, kind, &name);
    free(array_last(out).name);
    array_last(out).name = text_release(&name);
    return is_read && check_unique(reader, out);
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
    if (sscanf(header, "[ unchecked %1[]]%n", digit, &length) == 1 && length == typed.length) {
        *under = (section){.is_unchecked = true};
        return reader->names.is_plain ||
               refuse(reader, typed.start,
                      "only --plain takes rules unchecked, as it writes no circuit");
    }
    if (sscanf(header, "[ phase %1[0-9] ]%n", digit, &length) != 1 ||
        (uint32_t)(digit[0] - '0') >= phase_count || length != typed.length)
        return refuse(
            reader, typed.start,
            "unknown section; write [phase 1], [phase 2], [compressors], or [phase 0] for the pre-pass");
    *under = (section){.phases = 1U << (digit[0] - '0')};
    return true;
}

static bool begins_definition(token next) {
    return next.kind == TOKEN_WORD && token_is(next, "define");
}

static bool read_statement(rule_reader *reader, uint32_t phase_count, section *under,
                           parsed_rules *out) {
    token next = reader->tokens.next;
    import_kind kind = import_at(next.start);
    if (next.kind == TOKEN_SECTION)
        return read_section(reader, phase_count, under);
    if (begins_definition(next))
        return read_definition(reader, *under, out);
    if (kind == IMPORT_NONE ||
        (next.kind == TOKEN_LABEL && kind == IMPORT_FILLER && isalpha((unsigned char)*next.start)))
        return read_rule(reader, *under, out);
    return kind == IMPORT_FILLER ? import_skip_filler(reader)
                                 : read_import(reader, kind, *under, out);
}

bool rules_parse(const char *file, const char *source, const design *target, uint32_t phase_count,
                 parsed_rules *out, failure *error) {
    rule_reader reader = reader_begin(file, source, target, error);
    section under = {0};
    bool is_read = true;
    while (is_read && reader.tokens.next.kind != TOKEN_END)
        is_read = read_statement(&reader, phase_count, &under, out);
    reader_end(&reader);
    return is_read;
}

void rules_find_definitions(const char *source, bool is_plain, id_list *defined) {
    failure ignored;
    rule_reader reader = reader_begin("", source, NULL, &ignored);
    reader.names = (vocabulary){.is_plain = is_plain, .defined = *defined};
    parsed_rules parsed = {0};
    while (reader.tokens.next.kind != TOKEN_END)
        if (begins_definition(reader.tokens.next))
            read_definition(&reader, (section){0}, &parsed);
        else
            tokens_take(&reader.tokens);
    *defined = reader.names.defined;
    parsed_rules_free(&parsed);
}

bool text_is_one_word(const char *name) {
    text padded = {0};
    text_format(&padded, "%s ", name);
    token first = tokens_begin(text_string(&padded)).next;
    bool is_so = *name != ':' && first.kind == TOKEN_WORD && (size_t)first.length == strlen(name);
    array_free(&padded);
    return is_so;
}

bool text_begins_import(const char *line) {
    return import_at(line) == IMPORT_EGG || import_at(line) == IMPORT_EGGLOG;
}

bool text_begins_rule(const char *line) {
    token_stream tokens = tokens_begin(line);
    const char *first = tokens.next.start;
    return text_begins_import(first) || (import_at(first) == IMPORT_FILLER && *first == '(') ||
           tokens.next.kind == TOKEN_LABEL || begins_definition(tokens.next);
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
    rule_reader reader = reader_begin(file, source, target, error);
    reader.syntax = syntax;
    reader.is_query = true;
    reader.names.has_cells = target && target->names.has_cells;
    rule_sides sides = {0};
    bool is_read = sides_read_left(&reader, &sides) && guard_read(&reader) &&
                   sides_finish(&reader, &sides) &&
                   reader_expect(&reader, TOKEN_END, "a guard or the end of the pattern");
    sides_free(&sides);
    reader_end(&reader);
    if (is_read)
        return syntax;
    rule_syntax_free(syntax);
    return NULL;
}
