#include "engine/rules/tokens.h"

#include "engine/logic/terms/names.h"

static const char blanks[] = " \t\r\f\v";

static int arrow_length(const char *at) {
    if (!strncmp(at, "=>", 2))
        return 2;
    return strncmp(at, "<=>", 3) ? 0 : 3;
}

static bool ends_word(const token_stream *stream, const char *at) {
    static const char *const enders[] = {
        [DIALECT_OWN] = "\n(),#:?", [DIALECT_RUST] = "\n(),?;\"", [DIALECT_EGGLOG] = "\n();"};
    /* A '?' that begins no variable is part of a name, as in `empty?`. */
    if (at != stream->end && *at == '?' && strchr(" \t\r\n()", at[1]))
        return false;
    return at == stream->end || strchr(enders[stream->dialect], *at) || strchr(blanks, *at) ||
           (stream->dialect != DIALECT_EGGLOG && arrow_length(at));
}

static bool begins_comment(const token_stream *stream, const char *at) {
    if (stream->dialect == DIALECT_RUST)
        return !strncmp(at, "//", 2);
    return !stream->end && *at == (stream->dialect == DIALECT_OWN ? '#' : ';');
}

/* Moves to the next token's first byte, noting the comment above it. */
static void skip_space(token_stream *stream) {
    const char *at = stream->cursor, *comment = NULL;
    bool line_is_empty = at == stream->source;
    stream->next.comment = NULL;
    for (;; at++) {
        at += strspn(at, blanks);
        if (begins_comment(stream, at)) {
            comment = line_is_empty ? at + 1 : NULL;
            at += strcspn(at, "\n");
        }
        /* Rust continues a string's line with a backslash. */
        if (stream->end && at[0] == '\\' && (at[1] == '\n' || at[1] == '\r'))
            continue;
        if (*at != '\n')
            break;
        stream->next.comment = comment;
        comment = NULL;
        line_is_empty = true;
    }
    stream->cursor = at;
}

/* NULL if no string begins there, or it is never closed. */
static const char *string_end(const char *at) {
    bool is_raw = !strncmp(at, "r#\"", 3);
    const char *end = is_raw ? strstr(at + 3, "\"#") : *at == '"' ? strchr(at + 1, '"') : NULL;
    return end ? end + 1 + is_raw : NULL;
}

static token_kind kind_at(const token_stream *stream, const char *at) {
    if (!*at || at == stream->end)
        return TOKEN_END;
    if (!stream->end && string_end(at))
        return TOKEN_STRING;
    if (*at == '[' && stream->dialect == DIALECT_OWN)
        return TOKEN_SECTION;
    switch (*at) {
    case '(':
        return TOKEN_OPEN;
    case ')':
        return TOKEN_CLOSE;
    case ',':
        return TOKEN_COMMA;
    case '?':
        return TOKEN_VARIABLE;
    default:
        return stream->dialect != DIALECT_EGGLOG && arrow_length(at) ? TOKEN_ARROW : TOKEN_WORD;
    }
}

static const char *token_end(const token_stream *stream, token_kind kind, const char *at) {
    port_slice slice;
    if (kind == TOKEN_END || kind == TOKEN_ARROW)
        return at + arrow_length(at);
    if (kind == TOKEN_STRING)
        return string_end(at);
    if (kind == TOKEN_SECTION) {
        const char *end = at + strcspn(at, "]\n");
        end += *end == ']';
        return stream->end && end > stream->end ? stream->end : end;
    }
    at += kind == TOKEN_WORD && slice_read(at, &slice) ? slice_read(at, &slice) : 1;
    while ((kind == TOKEN_WORD || (kind == TOKEN_VARIABLE && !strchr("=!<>", *at))) &&
           !ends_word(stream, at))
        at++;
    return at;
}

token tokens_take(token_stream *stream) {
    token taken = stream->next, *next = &stream->next;
    stream->consumed = stream->cursor;
    skip_space(stream);
    for (; next->start < stream->cursor; next->start++)
        next->line += *next->start == '\n';
    for (; next->start > stream->cursor; next->start--)
        next->line -= next->start[-1] == '\n';
    next->kind = kind_at(stream, next->start);
    stream->cursor = token_end(stream, next->kind, next->start);
    next->length = (int)(stream->cursor - next->start);
    const char *after = stream->cursor + strspn(stream->cursor, blanks);
    if (next->kind == TOKEN_WORD && *after == ':' && stream->dialect == DIALECT_OWN) {
        next->kind = TOKEN_LABEL;
        stream->cursor = after + 1;
    }
    return taken;
}

void tokens_seek(token_stream *stream, const char *at, token_dialect dialect, const char *end) {
    stream->cursor = at;
    stream->dialect = dialect;
    stream->end = end;
    tokens_take(stream);
}

token_stream tokens_begin(const char *source) {
    token_stream stream = {
        .next = {.start = source, .line = 1}, .source = source, .cursor = source};
    tokens_take(&stream);
    return stream;
}

bool token_is(token found, const char *spelling) {
    return strlen(spelling) == (size_t)found.length &&
           !memcmp(found.start, spelling, (size_t)found.length);
}

token token_unquoted(token string) {
    int raw = *string.start == 'r';
    string.start += 1 + 2 * raw;
    string.length -= 2 + 3 * raw;
    return string;
}
