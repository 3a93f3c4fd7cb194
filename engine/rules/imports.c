#include "engine/rules/imports.h"

#include "engine/base/strings.h"
#include "engine/rules/guard_reader.h"
#include "engine/rules/sides.h"

#include <ctype.h>

#define SPACES " \t\r\n"

/* The length of the first of some spellings that a text begins with, or 0. */
static size_t prefix_among(const char *start, const char *const *spellings) {
    for (; *spellings; spellings++)
        if (!strncmp(start, *spellings, strlen(*spellings)))
            return strlen(*spellings);
    return 0;
}

static size_t macro_length(const char *start) {
    size_t path = prefix_among(start, WORDS("egg::"));
    size_t name = prefix_among(start + path, WORDS("rewrite!", "rw!", "multi_rewrite!"));
    return name ? path + name : 0;
}

static bool is_command(const char *start, const char *const *names) {
    const char *name = start + (*start == '(');
    name += strspn(name, SPACES);
    for (; *start == '(' && *names; names++)
        if (strcspn(name, SPACES "()") == strlen(*names) && !strncmp(name, *names, strlen(*names)))
            return true;
    return false;
}

#define DECLARATIONS WORDS("datatype", "datatype*", "sort", "constructor", "ruleset")
#define OTHER_COMMANDS                                                                             \
    WORDS("rule", "let", "function", "relation", "union", "run", "run-schedule", "check", "extract")

import_kind import_at(const char *start) {
    if (macro_length(start))
        return IMPORT_EGG;
    if (is_command(start, WORDS("rewrite", "birewrite")))
        return IMPORT_EGGLOG;
    return prefix_among(start, WORDS("//", "/*", ";", ",", "vec![", "]", "}", "fn ", "pub ", "use ",
                                     "let ")) ||
                   is_command(start, DECLARATIONS) || is_command(start, OTHER_COMMANDS)
               ? IMPORT_FILLER
               : IMPORT_NONE;
}

static bool skip_declaration(rule_reader *reader) {
    token_stream *tokens = &reader->tokens;
    const char *start = tokens->next.start;
    tokens_seek(tokens, start, DIALECT_EGGLOG, NULL);
    uint32_t depth = 0;
    do {
        token_kind kind = tokens_take(tokens).kind;
        if (kind == TOKEN_END)
            return refuse(reader, start, "unbalanced bracket: this '(' is never closed; add ')'");
        depth += kind == TOKEN_OPEN;
        depth -= kind == TOKEN_CLOSE;
    } while (depth);
    tokens_seek(tokens, tokens->consumed, DIALECT_OWN, NULL);
    return true;
}

bool import_skip_filler(rule_reader *reader) {
    const char *start = reader->tokens.next.start,
               *end = start + prefix_among(start, WORDS(",", "vec![", "];", "]", "}"));
    /* The head of the function that holds the rules. */
    if (prefix_among(start, WORDS("fn ", "pub fn ")) && start[strcspn(start, "{\n")] == '{')
        end = strchr(start, '{') + 1;
    if (is_command(start, DECLARATIONS))
        return skip_declaration(reader);
    if (*start == '(')
        return refuse(
            reader, start,
            "of egglog's commands a rule file takes rewrite and birewrite, and passes over "
            "declarations; put terms in a term file, and use 'run', 'extract' and 'explain'");
    if (end == start && isalpha((unsigned char)*start))
        return refuse(
            reader, start,
            "this is Rust code, which cannot run here; keep only the rewrite! and rw! lines");
    if (end == start)
        end = *start == '/' && start[1] == '*' ? strstr(start + 2, "*/")
                                               : start + strcspn(start, "\n");
    if (!end)
        return refuse(reader, start, "this comment is never closed; add '*/'");
    tokens_seek(&reader->tokens, end + (*start == '/' && start[1] == '*' ? 2 : 0), DIALECT_OWN,
                NULL);
    return true;
}

/* Any run of characters that our names cannot have becomes a '-'. */
static bool read_name(rule_reader *reader, text *name) {
    if (reader->tokens.next.kind != TOKEN_STRING)
        return reader_expected(reader, "the rule's name in quotes");
    token inside = token_unquoted(tokens_take(&reader->tokens));
    bool has_gap = false;
    for (const char *at = inside.start; at < inside.start + inside.length; at++) {
        bool is_kept = isalnum((unsigned char)*at) || (name->count && strchr("-_.", *at));
        if (is_kept)
            text_format(name, "%s%c", has_gap && name->count ? "-" : "", *at);
        has_gap = !is_kept;
    }
    return true;
}

static bool expect_pattern(rule_reader *reader, const char *role) {
    token next = reader->tokens.next;
    if (next.kind == TOKEN_STRING)
        return true;
    if (next.kind == TOKEN_END || next.kind == TOKEN_CLOSE || *next.start == '"')
        return reader_expected(reader, "a pattern in quotes");
    return refuse(
        reader, next.start,
        "this %s is Rust code, which cannot run here; write a pattern in quotes, and $(+ ?a ?b) for a computed number",
        role);
}

static bool read_egg(rule_reader *reader, rule_sides *sides, text *name) {
    token_stream *tokens = &reader->tokens;
    tokens_seek(tokens, tokens->next.start + macro_length(tokens->next.start), DIALECT_RUST, NULL);
    if (!reader_expect(reader, TOKEN_OPEN, "'('") || !read_name(reader, name))
        return false;
    if (*tokens->next.start != ';')
        return reader_expected(reader, "';' after the name");
    tokens_seek(tokens, tokens->next.start + 1, DIALECT_RUST, NULL);
    if (!expect_pattern(reader, "searcher") || !sides_read_left(reader, sides))
        return false;
    reader->syntax->both_ways = token_is(tokens->next, "<=>");
    if (!reader_expect(reader, TOKEN_ARROW, "'=>' or '<=>'") ||
        !expect_pattern(reader, "applier") || !sides_read_right(reader, sides) ||
        !guard_read(reader) || !reader_expect(reader, TOKEN_CLOSE, "'if' or ')'"))
        return false;
    tokens_seek(tokens, tokens->consumed + (*tokens->consumed == ';'), DIALECT_OWN, NULL);
    return true;
}

/* An equality may bind variables, so it becomes two more patterns, as any other fact becomes one.
 */
static bool read_fact(rule_reader *reader, rule_sides *sides) {
    token_stream ahead = reader->tokens;
    bool is_call = tokens_take(&ahead).kind == TOKEN_OPEN;
    token sign = tokens_take(&ahead);
    guard_test test = {.kind = is_call ? comparison_at(sign.start) : GUARD_AND};
    if (test.kind == GUARD_AND || !token_is(sign, guard_name(test.kind)))
        return sides_read_pattern(reader, sides, false);
    reader->tokens = ahead;
    if (test.kind == GUARD_EQUAL && !reader->syntax->both_ways)
        return sides_read_pattern(reader, sides, false) &&
               sides_read_pattern(reader, sides, true) && reader_expect(reader, TOKEN_CLOSE, "')'");
    for (uint32_t i = 0; i < 2; i++)
        if ((test.operands[i] = guard_read_term(reader, false)) == NO_ID)
            return false;
    array_push(&reader->syntax->guards, syntax_add_test(reader->syntax, test));
    return reader_expect(reader, TOKEN_CLOSE, "')'");
}

static bool read_egglog_option(rule_reader *reader, rule_sides *sides, text *name) {
    token option = reader->tokens.next;
    if (reader_accept(reader, ":name"))
        return read_name(reader, name);
    if (reader_accept(reader, ":ruleset"))
        return reader_expect(reader, TOKEN_WORD, "the ruleset's name");
    if (reader_accept(reader, ":subsume"))
        return refuse(reader, option.start,
                      "nothing is ever taken out of this e-graph; leave ':subsume' out");
    if (!reader_accept(reader, ":when"))
        return reader_expected(reader, "':when', ':name' or ')'");
    if (!reader_expect(reader, TOKEN_OPEN, "a list of facts, as in ((!= a b))"))
        return false;
    while (reader->tokens.next.kind != TOKEN_CLOSE)
        if (!read_fact(reader, sides))
            return false;
    return reader_expect(reader, TOKEN_CLOSE, "')'");
}

static bool read_egglog(rule_reader *reader, rule_sides *sides, text *name) {
    token_stream *tokens = &reader->tokens;
    tokens_seek(tokens, tokens->next.start + 1, DIALECT_EGGLOG, NULL);
    reader->syntax->both_ways = token_is(tokens_take(tokens), "birewrite");
    if (!sides_read_pattern(reader, sides, false) || !sides_read_right(reader, sides))
        return false;
    while (tokens->next.kind != TOKEN_CLOSE)
        if (!read_egglog_option(reader, sides, name))
            return false;
    tokens_seek(tokens, tokens->next.start + 1, DIALECT_OWN, NULL);
    return true;
}

bool import_rule(rule_reader *reader, import_kind kind, text *name) {
    rule_sides sides = {0};
    bool is_read = (kind == IMPORT_EGG ? read_egg : read_egglog)(reader, &sides, name) &&
                   sides_finish(reader, &sides);
    sides_free(&sides);
    /* To egg, `zero` is a symbol that a rule may give any meaning, and not an input of a circuit.
     */
    reader->syntax->is_trusted |=
        reader->names.is_plain && syntax_has_part(reader->syntax, part_is_input);
    return is_read;
}
