#include "tui/commands/script.h"

#include "engine/rules/parser.h"

static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\r';
}

static bool ends_line(char letter) {
    return letter == '\0' || letter == '\n';
}

static bool ends_command(char letter) {
    return ends_line(letter) || letter == ';';
}

/* As an argument, #57 is a class. */
static bool begins_comment(const char *at, bool after_word) {
    return *at == '#' && !(after_word && at[1] >= '0' && at[1] <= '9');
}

static bool is_escape(const char *at) {
    return at[0] == '\\' && at[1] && strchr(" \"';#\\", at[1]);
}

static const char *read_quoted(const char *at, text *out, char *open_quote) {
    char quote = *at++;
    for (; *at != quote; at++) {
        if (ends_line(*at)) {
            *open_quote = quote;
            return at;
        }
        at += quote == '"' && is_escape(at);
        text_add_bytes(out, at, 1);
    }
    return at + 1;
}

static const char *read_term(const char *at, text *out) {
    const char *start = at;
    size_t depth = 0;
    do {
        depth += *at == '(';
        depth -= *at == ')';
        at++;
    } while (depth && !ends_command(*at) && !(is_blank(at[-1]) && begins_comment(at, true)));
    text_add_bytes(out, start, (size_t)(at - start));
    return at;
}

/* A rule of egg's or egglog's has `;` in it, and may take several lines. */
static const char *read_import(const char *at, text *out, bool *is_open) {
    const char *opening = at + strcspn(at, "(\n"), *end = opening;
    bool is_quoted = false;
    size_t depth = 0;
    for (; *end && (depth || (*end == '(' && end == opening)); end++) {
        is_quoted ^= *end == '"';
        depth += !is_quoted && *end == '(';
        depth -= !is_quoted && *end == ')';
    }
    text_add_bytes(out, at, (size_t)(end - at));
    *is_open = depth;
    return end + (*end == ',');
}

static const char *read_word(const char *at, text *out, char *open_quote) {
    const char *start = at;
    if (*at == '(')
        at = read_term(at, out);
    while (!is_blank(*at) && !ends_command(*at)) {
        /* A quote inside a word is itself, as in `p=8'hff` or `amy's.v`. */
        if ((*at == '"' || *at == '\'') && (at == start || at[-1] == '=')) {
            at = read_quoted(at, out, open_quote);
        } else {
            at += is_escape(at);
            text_add_bytes(out, at++, 1);
        }
    }
    return at;
}

static const char *skip_blanks_and_comment(const char *at, bool after_word) {
    while (is_blank(*at))
        at++;
    return begins_comment(at, after_word) ? at + strcspn(at, "\n") : at;
}

statement script_next(script_reader *reader) {
    statement read = {.line = reader->line};
    const char *at = skip_blanks_and_comment(reader->at, false), *first = NULL, *end = NULL;
    if (!ends_command(*at) && text_begins_rule(at))
        read.name = duplicate_string("rule");
    read.is_bare_term = !read.name && *at == '(';
    if (read.is_bare_term)
        read.name = duplicate_string("load");
    for (; !ends_command(*at); at = skip_blanks_and_comment(end, true)) {
        text typed = {0};
        bool is_import = text_begins_import(at);
        end = is_import ? read_import(at, &typed, &read.is_open)
                        : read_word(at, &typed, &read.open_quote);
        if (!read.name) {
            read.name = text_release(&typed);
            continue;
        }
        first = first ? first : at;
        array_push(&read.words, text_release(&typed));
    }
    if (first)
        text_add_bytes(&read.rest, first, (size_t)(end - first));
    read.is_last = *at == '\0';
    read.ends_in_word = read.is_last && at == end;
    for (const char *passed = reader->at; passed <= at; passed++)
        reader->line += *passed == '\n';
    reader->at = at + !read.is_last;
    return read;
}

bool script_is_open(const char *script) {
    bool is_open = false;
    for (script_reader reader = {script, 1}; *reader.at;) {
        statement next = script_next(&reader);
        is_open = next.is_open;
        statement_free(&next);
    }
    return is_open;
}

void statement_free(statement *read) {
    free(read->name);
    string_list_free(&read->words);
    array_free(&read->rest);
}
